<?xml version="1.0" encoding="UTF-8"?>
<!-- False: the heater takes up to 6 minutes to stop, and the room then passes 24 degrees. -->
<sspaceex xmlns="http://www-verimag.imag.fr/xml-namespaces/sspaceex" version="0.2" math="SpaceEx">
  <component id="thermostat">
    <param name="x" type="real" local="false" d1="1" d2="1" dynamics="any" />
    <param name="c" type="real" local="false" d1="1" d2="1" dynamics="any" />
    <location id="1" name="cooling">
      <invariant>x &gt;= 19</invariant>
      <flow>x' == -(x - 10)/20 &amp; c' == 1</flow>
    </location>
    <location id="2" name="heating">
      <invariant>x &lt;= 22</invariant>
      <flow>x' == (35 - x)/20 &amp; c' == 1</flow>
    </location>
    <location id="3" name="stopping">
      <invariant>c &lt;= 6</invariant>
      <flow>x' == (35 - x)/20 &amp; c' == 1</flow>
    </location>
    <transition source="1" target="2">
      <guard>x &lt;= 20</guard>
    </transition>
    <transition source="2" target="3">
      <guard>x &gt;= 22</guard>
      <assignment>c := 0</assignment>
    </transition>
    <transition source="3" target="1">
    </transition>
  </component>
</sspaceex>
