<?xml version="1.0" encoding="UTF-8"?>
<!-- A tank whose pump reacts after 2 seconds (Platzer, Logical Analysis of Hybrid Systems, Example C.1),
     with the initial level that the claim needs. -->
<sspaceex xmlns="http://www-verimag.imag.fr/xml-namespaces/sspaceex" version="0.2" math="SpaceEx">
  <component id="tank">
    <param name="x" type="real" local="false" d1="1" d2="1" dynamics="any" />
    <param name="y" type="real" local="false" d1="1" d2="1" dynamics="any" />
    <location id="1" name="fill">
      <invariant>y &lt;= 10</invariant>
      <flow>x' == 1 &amp; y' == 1</flow>
    </location>
    <location id="2" name="stop">
      <invariant>x &lt;= 2</invariant>
      <flow>x' == 1 &amp; y' == 1</flow>
    </location>
    <location id="3" name="drain">
      <invariant>y &gt;= 5</invariant>
      <flow>x' == 1 &amp; y' == -2</flow>
    </location>
    <location id="4" name="start">
      <invariant>x &lt;= 2</invariant>
      <flow>x' == 1 &amp; y' == -2</flow>
    </location>
    <transition source="1" target="2">
      <guard>y == 10</guard>
      <assignment>x := 0</assignment>
    </transition>
    <transition source="2" target="3">
      <guard>x == 2</guard>
    </transition>
    <transition source="3" target="4">
      <guard>y == 5</guard>
      <assignment>x := 0</assignment>
    </transition>
    <transition source="4" target="1">
      <guard>x == 2</guard>
    </transition>
  </component>
</sspaceex>
