<memo id="m" xmlns="urn:memo" xmlns:x="urn:x" x:href="top"><to about="m"/><body><![CDATA[ ]]><to/></body></memo>
