<context><topology-context><topology><uuid>t</uuid>
  <node><uuid>1</uuid><name><value-name>node name</value-name><value>Oslo</value></name>
    <owned-node-edge-point><uuid>p</uuid>
      <supported-cep-layer-protocol-qualifier-instances>
        <layer-protocol-qualifier>PHOTONIC_LAYER_QUALIFIER_OTS</layer-protocol-qualifier>
      </supported-cep-layer-protocol-qualifier-instances>
      <ots-impairments><ots-fiber-span-impairments><length>463.5</length></ots-fiber-span-impairments></ots-impairments>
      <spectrum-capability-pac><occupied-spectrum>
        <lower-frequency>193100000000000</lower-frequency><upper-frequency>193150000000000</upper-frequency>
      </occupied-spectrum></spectrum-capability-pac>
    </owned-node-edge-point></node>
  <node><uuid>2</uuid><name><value-name>node name</value-name><value>Bergen</value></name></node>
  <link><uuid>k</uuid><direction>BIDIRECTIONAL</direction><operational-state>ENABLED</operational-state>
    <risk-characteristic><risk-identifier-list>duct</risk-identifier-list></risk-characteristic>
    <node-edge-point><node-uuid>1</node-uuid><node-edge-point-uuid>p</node-edge-point-uuid></node-edge-point>
    <node-edge-point><node-uuid>2</node-uuid><node-edge-point-uuid>q</node-edge-point-uuid></node-edge-point>
  </link>
</topology></topology-context></context>
