{% macro totals(cases) -%}
tests="{{ cases | length }}" failures="{{ cases | selectattr("element", "eq", "failure") | list | length -}}
" errors="{{ cases | selectattr("element", "eq", "error") | list | length -}}
" time="{{ cases | map(attribute="seconds") | sum | round(3) }}"
{%- endmacro %}
<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="dlcert" {{ totals(cases) }}>
{% for suite in suites %}
  <testsuite name="{{ suite[0].model }}" {{ totals(suite) }} skipped="0">
{% for case in suite %}
    <testcase classname="{{ case.model }}" name="{{ case.name }}" time="{{ case.seconds }}">
{% if case.element %}
      <{{ case.element }} type="{{ case.status }}" message="{{ case.status }}: {{ case.summary }}">{{ case.details }}</{{ case.element }}>
{% elif case.details %}
      <system-out>{{ case.details }}</system-out>
{% endif %}
    </testcase>
{% endfor %}
  </testsuite>
{% endfor %}
</testsuites>
