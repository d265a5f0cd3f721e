<rpc-reply><data><interfaces-state><interface><name>east</name><oper-status>up</oper-status></interface></interfaces-state></data></rpc-reply>
