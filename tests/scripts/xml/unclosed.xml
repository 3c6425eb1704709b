<doc>
  <item>
</doc>
