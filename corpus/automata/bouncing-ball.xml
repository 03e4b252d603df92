<?xml version="1.0" encoding="UTF-8"?>
<!-- A ball that loses speed at each bounce never rises above the height from which it was dropped. -->
<sspaceex xmlns="http://www-verimag.imag.fr/xml-namespaces/sspaceex" version="0.2" math="SpaceEx">
  <component id="ball">
    <param name="h" type="real" local="false" d1="1" d2="1" dynamics="any" />
    <param name="v" type="real" local="false" d1="1" d2="1" dynamics="any" />
    <param name="g" type="real" local="false" d1="1" d2="1" dynamics="const" />
    <param name="c" type="real" local="false" d1="1" d2="1" dynamics="const" />
    <location id="1" name="flying">
      <invariant>h &gt;= 0</invariant>
      <flow>h' == v &amp; v' == -g</flow>
    </location>
    <transition source="1" target="1">
      <guard>h == 0 &amp; v &lt; 0</guard>
      <assignment>v := -c*v</assignment>
    </transition>
  </component>
</sspaceex>
