<doc>
  <title>See <ref to="one"/> &amp; <![CDATA[<more>]]></title>
  <!-- two items -->
  <item kind="b" id="one"/>
  <item/>
</doc>
