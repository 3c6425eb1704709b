<p:n xmlns:p="urn:x"> 300 </p:n>
