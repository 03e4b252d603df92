<?xml version="1.0" encoding="UTF-8"?>
<!-- Fischer's protocol for two processes whose clocks drift by up to a fifth. Each writes its number
     to the lock within 2 ticks of finding it free, and enters if the number is still there after
     `wait` ticks. That takes at most 2.5 s and at least wait/1.2 s, so `wait` must exceed 3. -->
<sspaceex xmlns="http://www-verimag.imag.fr/xml-namespaces/sspaceex" version="0.2" math="SpaceEx">
  <component id="process">
    <param name="x" type="real" local="true" d1="1" d2="1" dynamics="any" />
    <param name="lock" type="real" local="false" d1="1" d2="1" dynamics="any" />
    <param name="id" type="real" local="false" d1="1" d2="1" dynamics="const" />
    <param name="wait" type="real" local="false" d1="1" d2="1" dynamics="const" />
    <location id="1" name="idle">
      <flow>x' == 0 &amp; lock' == 0</flow>
    </location>
    <location id="2" name="writing">
      <invariant>x &lt;= 2</invariant>
      <flow>0.8 &lt;= x' &lt;= 1.2 &amp; lock' == 0</flow>
    </location>
    <location id="3" name="waiting">
      <flow>0.8 &lt;= x' &lt;= 1.2 &amp; lock' == 0</flow>
    </location>
    <location id="4" name="critical">
      <flow>x' == 0 &amp; lock' == 0</flow>
    </location>
    <transition source="1" target="2">
      <guard>lock == 0</guard>
      <assignment>x := 0</assignment>
    </transition>
    <transition source="2" target="3">
      <assignment>x := 0 &amp; lock := id</assignment>
    </transition>
    <transition source="3" target="1">
      <guard>x &gt;= wait &amp; lock != id</guard>
    </transition>
    <transition source="3" target="4">
      <guard>x &gt;= wait &amp; lock == id</guard>
    </transition>
    <transition source="4" target="1">
      <assignment>lock := 0</assignment>
    </transition>
  </component>
  <component id="pair">
    <param name="lock" type="real" local="false" d1="1" d2="1" dynamics="any" />
    <param name="wait" type="real" local="false" d1="1" d2="1" dynamics="const" />
    <bind component="process" as="first">
      <map key="lock">lock</map>
      <map key="id">1</map>
      <map key="wait">wait</map>
    </bind>
    <bind component="process" as="second">
      <map key="lock">lock</map>
      <map key="id">2</map>
      <map key="wait">wait</map>
    </bind>
  </component>
</sspaceex>
