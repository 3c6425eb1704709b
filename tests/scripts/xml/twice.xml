<doc>
  <item id="one"/>
  <item id="one"/>
</doc>
