<rpc-reply><data><shelf xmlns="urn:example:vendor:shelf"><protection><group><name>ringsmith-R2</name><node-id>1</node-id>
<channels>4</channels><span><direction>clockwise</direction><far-end>b</far-end><role>working</role></span></group>
<squelch-table><index>2</index><member>a</member><member>b</member></squelch-table></protection></shelf></data></rpc-reply>
