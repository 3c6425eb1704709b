<memo id="m"><to about="nobody"/><body>&sign;</body></memo>
