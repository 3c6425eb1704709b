<part xmlns="urn:parts" unit="Ω">47</part>
