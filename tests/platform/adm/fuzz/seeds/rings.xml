<rpc-reply xmlns:a="urn:ringsmith:yang:adm"><data><a:rings xmlns="urn:ringsmith:yang:adm"><ring><id>R1</id><position>0</position>
<capacity>1.5</capacity><east><link>a:b</link><neighbor>b</neighbor><port><![CDATA[<1>]]></port><owner>true</owner><working>0.5</working></east>
<west><link>&amp;</link><neighbor>b</neighbor><owner>false</owner></west><ring-map><position>0</position><node>a</node></ring-map>
<ring-map><position>1</position><node>b</node></ring-map><more xmlns="urn:other"/></ring></a:rings></data></rpc-reply>
