<doc>
  <title><ref to="none"/></title>
</doc>
