<r xmlns:z="urn:z" b="2" z:a="1">
  <p><b>x</b> <i>y</i></p>
  <p><b><i/>
<i/></b>
<b/>words</p>
  <p>
</p>
</r>
