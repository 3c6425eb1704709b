<?xml version="1.0" encoding="UTF-8"?>
<recipe serves="2">
  <title>Pancakes</title>
  <ingredient id="flour" unit="cup">1 of flour</ingredient>
  <ingredient id="milk" unit="ml">300 of milk</ingredient>
  <step>Whisk <use ingredient="flour"/> into <use ingredient="milk"/>.</step>
  <step>Fry thinly.</step>
</recipe>
