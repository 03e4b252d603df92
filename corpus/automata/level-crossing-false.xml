<?xml version="1.0" encoding="UTF-8"?>
<!-- False: the gate may wait so long that it is still moving when the train arrives. -->
<sspaceex xmlns="http://www-verimag.imag.fr/xml-namespaces/sspaceex" version="0.2" math="SpaceEx">
  <component id="train">
    <param name="d" type="real" local="false" d1="1" d2="1" dynamics="any" />
    <param name="approach" type="label" local="false" />
    <param name="exit" type="label" local="false" />
    <location id="1" name="far">
      <invariant>d &gt;= 1000</invariant>
      <flow>d' == -50</flow>
    </location>
    <location id="2" name="near">
      <invariant>d &gt;= -100</invariant>
      <flow>d' == -40</flow>
    </location>
    <transition source="1" target="2">
      <label>approach</label>
      <guard>d == 1000</guard>
    </transition>
    <transition source="2" target="1">
      <label>exit</label>
      <guard>d == -100</guard>
      <assignment>1500 &lt;= d' &lt;= 5000</assignment>
    </transition>
  </component>
  <component id="gate">
    <param name="angle" type="real" local="false" d1="1" d2="1" dynamics="any" />
    <param name="c" type="real" local="false" d1="1" d2="1" dynamics="any" />
    <param name="approach" type="label" local="false" />
    <param name="exit" type="label" local="false" />
    <location id="1" name="open">
      <flow>angle' == 0 &amp; c' == 1</flow>
    </location>
    <location id="2" name="warning">
      <invariant>c &lt;= 15</invariant>
      <flow>angle' == 0 &amp; c' == 1</flow>
    </location>
    <location id="3" name="lowering">
      <invariant>angle &gt;= 0</invariant>
      <flow>angle' == -9 &amp; c' == 1</flow>
    </location>
    <location id="4" name="closed">
      <flow>angle' == 0 &amp; c' == 1</flow>
    </location>
    <transition source="1" target="2">
      <label>approach</label>
      <assignment>c := 0</assignment>
    </transition>
    <transition source="2" target="3">
    </transition>
    <transition source="3" target="4">
      <guard>angle == 0</guard>
    </transition>
    <transition source="4" target="1">
      <label>exit</label>
      <assignment>angle := 90</assignment>
    </transition>
  </component>
  <component id="crossing">
    <param name="d" type="real" local="false" d1="1" d2="1" dynamics="any" />
    <param name="angle" type="real" local="false" d1="1" d2="1" dynamics="any" />
    <param name="c" type="real" local="false" d1="1" d2="1" dynamics="any" />
    <param name="approach" type="label" local="false" />
    <param name="exit" type="label" local="false" />
    <bind component="train" as="train">
      <map key="d">d</map>
      <map key="approach">approach</map>
      <map key="exit">exit</map>
    </bind>
    <bind component="gate" as="gate">
      <map key="angle">angle</map>
      <map key="c">c</map>
      <map key="approach">approach</map>
      <map key="exit">exit</map>
    </bind>
  </component>
</sspaceex>
