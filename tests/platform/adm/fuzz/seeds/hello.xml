<!-- a banner --><nc:hello xmlns:nc="urn:ietf:params:xml:ns:netconf:base:1.0"><nc:capabilities>
<nc:capability> urn:ietf:params:netconf:base:1.1 </nc:capability>
<nc:capability>urn:ietf:params:xml:ns:netconf:capability:candidate:1.0</nc:capability>
<nc:capability>urn:ietf:params:netconf:capability:confirmed-commit:1.0</nc:capability>
<nc:capability>urn:m?module=m&amp;revision=2020-01-01&amp;amp;features=a,b&amp;deviations=d</nc:capability>
</nc:capabilities><nc:session-id>7</nc:session-id></nc:hello>
