-- A state database of schema version 2. Every later release must open it, so this file never changes.
PRAGMA application_id = 1380535879;
PRAGMA user_version = 2;
PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
CREATE TABLE nodes (place INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, data TEXT NOT NULL);
INSERT INTO nodes VALUES(1,'a','{"id":"a"}');
INSERT INTO nodes VALUES(2,'b','{"id":"b"}');
INSERT INTO nodes VALUES(3,'c','{"id":"c"}');
INSERT INTO nodes VALUES(4,'d','{"id":"d"}');
INSERT INTO nodes VALUES(5,'e','{"id":"e"}');
INSERT INTO nodes VALUES(6,'f','{"id":"f"}');
CREATE TABLE links (place INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, data TEXT NOT NULL);
INSERT INTO links VALUES(1,'ab','{"id":"ab","length_km":900.0,"source":"a","srlgs":["duct"],"target":"b","weight":20.0}');
INSERT INTO links VALUES(2,'bc','{"id":"bc","length_km":10.0,"source":"b","target":"c","weight":2.0}');
INSERT INTO links VALUES(3,'ca','{"id":"ca","length_km":10.0,"source":"c","target":"a","weight":3.0}');
INSERT INTO links VALUES(4,'cd','{"down":true,"down_since_us":1797827969170723,"id":"cd","length_km":10.0,"marks":["operator"],"source":"c","target":"d","weight":4.0}');
INSERT INTO links VALUES(5,'de','{"id":"de","length_km":10.0,"source":"d","target":"e","weight":5.0}');
INSERT INTO links VALUES(6,'ec','{"id":"ec","length_km":10.0,"source":"e","target":"c","weight":6.0}');
INSERT INTO links VALUES(7,'ef','{"id":"ef","length_km":10.0,"source":"e","target":"f","weight":1.0}');
CREATE TABLE updates (
  place INTEGER PRIMARY KEY,
  topology_version INTEGER NOT NULL,
  changed INTEGER NOT NULL,
  request_id TEXT UNIQUE,
  time_us INTEGER NOT NULL,
  actor TEXT NOT NULL,
  summary TEXT NOT NULL,
  receipt TEXT NOT NULL, changes TEXT NOT NULL DEFAULT '{}');
INSERT INTO updates VALUES(1,1,1,NULL,1797827968650863,'root','load of 6 nodes and 7 links, with their rings','{"adopts":true,"fingerprint":0,"links":{"added":7},"nodes":{"added":6},"topology_version":1}','{"items":[{"field":"added","id":"ab","kind":"link","new":"a - b, weight 20"},{"field":"added","id":"bc","kind":"link","new":"b - c, weight 2"},{"field":"added","id":"ca","kind":"link","new":"c - a, weight 3"},{"field":"added","id":"cd","kind":"link","new":"c - d, weight 4"},{"field":"added","id":"de","kind":"link","new":"d - e, weight 5"},{"field":"added","id":"ec","kind":"link","new":"e - c, weight 6"},{"field":"added","id":"ef","kind":"link","new":"e - f, weight 1"},{"field":"added","id":"a","kind":"node"},{"field":"added","id":"b","kind":"node"},{"field":"added","id":"c","kind":"node"},{"field":"added","id":"d","kind":"node"},{"field":"added","id":"e","kind":"node"},{"field":"added","id":"f","kind":"node"}]}');
INSERT INTO updates VALUES(2,2,1,NULL,1797827968847111,'root','link set ab','{"fingerprint":0,"held":true,"links":{"changed":1},"losses":{"links":["ab","bc","ca"],"reasons":["no ring is left for 3 links: ''ab'', ''bc'', ''ca''"]},"topology_version":2}','{"items":[{"field":"length_km","id":"ab","kind":"link","new":"900","old":"10"}]}');
INSERT INTO updates VALUES(3,3,1,NULL,1797827969170723,'root','link down cd','{"fingerprint":0,"links":{"changed":1},"topology_version":3}','{"items":[{"field":"down","id":"cd","kind":"link","new":"true","old":"false"}]}');
CREATE TABLE designs (
  version INTEGER PRIMARY KEY,
  accepted INTEGER NOT NULL,
  approved_by TEXT NOT NULL,
  bytes INTEGER NOT NULL,
  header TEXT NOT NULL,
  data TEXT NOT NULL, rejected_by TEXT NOT NULL DEFAULT '', minor INTEGER NOT NULL DEFAULT 0, itemized INTEGER NOT NULL DEFAULT 0);
INSERT INTO designs VALUES(1,1,'',2498,'{"cost":90.0,"lower_bound":90.0,"optimal":true,"previous_version":0,"ring_count":3,"time_us":1797827968674429,"topology_version":1,"triggers":[{"actor":"root","changes":{"items":[{"field":"added","id":"ab","kind":"link","new":"a - b, weight 20"},{"field":"added","id":"bc","kind":"link","new":"b - c, weight 2"},{"field":"added","id":"ca","kind":"link","new":"c - a, weight 3"},{"field":"added","id":"cd","kind":"link","new":"c - d, weight 4"},{"field":"added","id":"de","kind":"link","new":"d - e, weight 5"},{"field":"added","id":"ec","kind":"link","new":"e - c, weight 6"},{"field":"added","id":"ef","kind":"link","new":"e - f, weight 1"},{"field":"added","id":"a","kind":"node"},{"field":"added","id":"b","kind":"node"},{"field":"added","id":"c","kind":"node"},{"field":"added","id":"d","kind":"node"},{"field":"added","id":"e","kind":"node"},{"field":"added","id":"f","kind":"node"}]},"summary":"load of 6 nodes and 7 links, with their rings","time_us":1797827968650863}]}','{"cost":90.0,"lower_bound":90.0,"max_ring_km":100.0,"max_ring_nodes":0,"next_ring_number":4,"objective":"equipment","optimal":true,"proven_bound":90.0,"proven_while_down":[],"rates":[{"capacity":16.0,"price":10.0}],"retired_links":[],"rolled_back":false,"stats":{"branch_nodes":0,"columns_generated":0,"columns_reused":2,"lp_iterations":1,"solve_seconds":0.002626906}}','',0,1);
INSERT INTO designs VALUES(2,1,'',781,'{"cost":90.0,"lower_bound":90.0,"optimal":true,"previous_version":1,"ring_count":3,"time_us":1797827968756992,"topology_version":1,"triggers":[{"actor":"root","summary":"ring pin East","time_us":1797827968756544}]}','{"cost":90.0,"lower_bound":90.0,"max_ring_km":100.0,"max_ring_nodes":0,"next_ring_number":4,"objective":"equipment","optimal":true,"proven_bound":90.0,"proven_while_down":[],"rates":[{"capacity":16.0,"price":10.0}],"retired_links":[],"rolled_back":false,"stats":{"branch_nodes":0,"columns_generated":0,"columns_reused":3,"lp_iterations":0,"solve_seconds":0.000370596}}','',0,1);
INSERT INTO designs VALUES(3,1,'',1227,'{"cost":90.0,"lower_bound":90.0,"optimal":false,"previous_version":2,"ring_count":3,"time_us":1797827968858443,"topology_version":2,"triggers":[{"actor":"root","changes":{"items":[{"field":"length_km","id":"ab","kind":"link","new":"900","old":"10"}]},"summary":"link set ab","time_us":1797827968847111}]}','{"cost":90.0,"held_rings":["R1","R3"],"held_since":2,"lower_bound":90.0,"max_ring_km":100.0,"max_ring_nodes":0,"next_ring_number":4,"objective":"equipment","optimal":false,"proven_bound":90.0,"proven_while_down":[],"proven_while_kept":["R1","R2","R3"],"rates":[{"capacity":16.0,"price":10.0}],"retired_links":[],"rolled_back":false,"stats":{"branch_nodes":0,"columns_generated":0,"columns_reused":3,"lp_iterations":0,"solve_seconds":2.4897e-05}}','',0,1);
INSERT INTO designs VALUES(4,0,'',971,'{"cost":30.0,"guarded":true,"lower_bound":30.0,"optimal":true,"previous_version":3,"ring_count":1,"time_us":1797827968859707,"topology_version":2,"triggers":[{"actor":"ringd","summary":"held by the guard","time_us":1797827968859707}]}','{"cost":30.0,"losses":{"links":["ab","bc","ca"],"reasons":["protection is taken from 3 links: ''ab'', ''bc'', ''ca'', as a limit or a shared risk rules out 2 rings: ''R1'', ''R3''"]},"lower_bound":30.0,"max_ring_km":100.0,"max_ring_nodes":0,"next_ring_number":4,"objective":"equipment","optimal":true,"proven_bound":30.0,"proven_while_down":[],"proven_while_kept":["R2"],"rates":[{"capacity":16.0,"price":10.0}],"retired_links":[],"rolled_back":false,"stats":{"branch_nodes":0,"columns_generated":0,"columns_reused":1,"lp_iterations":0,"solve_seconds":5.3612e-05}}','root',0,1);
INSERT INTO designs VALUES(5,1,'',1432,'{"cost":90.0,"lower_bound":90.0,"optimal":false,"previous_version":3,"ring_count":3,"time_us":1797827969182096,"topology_version":3,"triggers":[{"actor":"root","changes":{"items":[{"field":"down","id":"cd","kind":"link","new":"true","old":"false"}]},"summary":"link down cd","time_us":1797827969170723}]}','{"cost":90.0,"held_since":2,"lower_bound":90.0,"max_ring_km":100.0,"max_ring_nodes":0,"next_ring_number":4,"objective":"equipment","optimal":false,"proven_bound":90.0,"proven_while_down":[],"proven_while_kept":["R1","R2","R3"],"rates":[{"capacity":16.0,"price":10.0}],"rejected_through":2,"retired_links":[],"rolled_back":false,"stats":{"branch_nodes":0,"columns_generated":0,"columns_reused":3,"lp_iterations":0,"solve_seconds":9.3127e-05}}','',1,1);
CREATE TABLE column_pool (id INTEGER PRIMARY KEY CHECK (id = 1), data TEXT NOT NULL);
CREATE TABLE design_items (
  kind INTEGER NOT NULL,
  place INTEGER NOT NULL,
  since INTEGER NOT NULL,
  until INTEGER,
  id TEXT NOT NULL,
  data TEXT NOT NULL,
  PRIMARY KEY (kind, place, since)) WITHOUT ROWID;
INSERT INTO design_items VALUES(0,1048576,1,NULL,'a','{"id":"a"}');
INSERT INTO design_items VALUES(0,2097152,1,NULL,'b','{"id":"b"}');
INSERT INTO design_items VALUES(0,3145728,1,NULL,'c','{"id":"c"}');
INSERT INTO design_items VALUES(0,4194304,1,NULL,'d','{"id":"d"}');
INSERT INTO design_items VALUES(0,5242880,1,NULL,'e','{"id":"e"}');
INSERT INTO design_items VALUES(0,6291456,1,NULL,'f','{"id":"f"}');
INSERT INTO design_items VALUES(1,1048576,1,3,'ab','{"id":"ab","length_km":10.0,"source":"a","srlgs":["duct"],"target":"b","weight":20.0}');
INSERT INTO design_items VALUES(1,1048576,3,NULL,'ab','{"id":"ab","length_km":900.0,"source":"a","srlgs":["duct"],"target":"b","weight":20.0}');
INSERT INTO design_items VALUES(1,2097152,1,NULL,'bc','{"id":"bc","length_km":10.0,"source":"b","target":"c","weight":2.0}');
INSERT INTO design_items VALUES(1,3145728,1,NULL,'ca','{"id":"ca","length_km":10.0,"source":"c","target":"a","weight":3.0}');
INSERT INTO design_items VALUES(1,4194304,1,5,'cd','{"id":"cd","length_km":10.0,"source":"c","target":"d","weight":4.0}');
INSERT INTO design_items VALUES(1,4194304,5,NULL,'cd','{"down":true,"id":"cd","length_km":10.0,"source":"c","target":"d","weight":4.0}');
INSERT INTO design_items VALUES(1,5242880,1,NULL,'de','{"id":"de","length_km":10.0,"source":"d","target":"e","weight":5.0}');
INSERT INTO design_items VALUES(1,6291456,1,NULL,'ec','{"id":"ec","length_km":10.0,"source":"e","target":"c","weight":6.0}');
INSERT INTO design_items VALUES(1,7340032,1,NULL,'ef','{"id":"ef","length_km":10.0,"source":"e","target":"f","weight":1.0}');
INSERT INTO design_items VALUES(2,1048576,1,3,'R1','{"adopted_capacity":16.0,"capacity":16.0,"cost":30.0,"degraded":false,"id":"R1","label":"West","length_km":30.0,"links":["ab","bc","ca"],"nodes":["a","b","c"],"working":[16.0,2.0,3.0]}');
INSERT INTO design_items VALUES(2,1048576,3,4,'R1','{"adopted_capacity":16.0,"broken_rule":"MAX_RING_KM","capacity":16.0,"cost":30.0,"degraded":false,"id":"R1","label":"West","length_km":920.0,"links":["ab","bc","ca"],"nodes":["a","b","c"],"working":[16.0,2.0,3.0]}');
INSERT INTO design_items VALUES(2,1048576,5,NULL,'R1','{"adopted_capacity":16.0,"broken_rule":"MAX_RING_KM","capacity":16.0,"cost":30.0,"degraded":false,"id":"R1","label":"West","length_km":920.0,"links":["ab","bc","ca"],"nodes":["a","b","c"],"working":[16.0,2.0,3.0]}');
INSERT INTO design_items VALUES(2,2097152,1,2,'R2','{"adopted_capacity":16.0,"capacity":16.0,"cost":30.0,"degraded":false,"id":"R2","label":"East","length_km":30.0,"links":["cd","de","ec"],"nodes":["c","d","e"],"working":[4.0,5.0,6.0]}');
INSERT INTO design_items VALUES(2,2097152,2,5,'R2','{"adopted_capacity":16.0,"capacity":16.0,"cost":30.0,"degraded":false,"id":"R2","label":"East","length_km":30.0,"links":["cd","de","ec"],"nodes":["c","d","e"],"pinned":true,"working":[4.0,5.0,6.0]}');
INSERT INTO design_items VALUES(2,2097152,5,NULL,'R2','{"adopted_capacity":16.0,"capacity":16.0,"cost":30.0,"degraded":true,"id":"R2","label":"East","length_km":30.0,"links":["cd","de","ec"],"nodes":["c","d","e"],"pinned":true,"working":[4.0,5.0,6.0]}');
INSERT INTO design_items VALUES(2,3145728,1,3,'R3','{"capacity":16.0,"cost":30.0,"degraded":false,"id":"R3","length_km":30.0,"links":["ab","bc","ca"],"nodes":["a","b","c"],"working":[4.0,0.0,0.0]}');
INSERT INTO design_items VALUES(2,3145728,3,4,'R3','{"broken_rule":"MAX_RING_KM","capacity":16.0,"cost":30.0,"degraded":false,"id":"R3","length_km":920.0,"links":["ab","bc","ca"],"nodes":["a","b","c"],"working":[4.0,0.0,0.0]}');
INSERT INTO design_items VALUES(2,3145728,5,NULL,'R3','{"broken_rule":"MAX_RING_KM","capacity":16.0,"cost":30.0,"degraded":false,"id":"R3","length_km":920.0,"links":["ab","bc","ca"],"nodes":["a","b","c"],"working":[4.0,0.0,0.0]}');
INSERT INTO design_items VALUES(3,1048576,1,4,'ab','"R1"');
INSERT INTO design_items VALUES(3,1048576,5,NULL,'ab','"R1"');
INSERT INTO design_items VALUES(3,2097152,1,4,'bc','"R1"');
INSERT INTO design_items VALUES(3,2097152,5,NULL,'bc','"R1"');
INSERT INTO design_items VALUES(3,3145728,1,4,'ca','"R1"');
INSERT INTO design_items VALUES(3,3145728,5,NULL,'ca','"R1"');
INSERT INTO design_items VALUES(3,4194304,1,NULL,'cd','"R2"');
INSERT INTO design_items VALUES(3,5242880,1,NULL,'de','"R2"');
INSERT INTO design_items VALUES(3,6291456,1,NULL,'ec','"R2"');
INSERT INTO design_items VALUES(4,262144,4,5,'ab','{"link":"ab","reason":"RING_LIMITS"}');
INSERT INTO design_items VALUES(4,524288,4,5,'bc','{"link":"bc","reason":"RING_LIMITS"}');
INSERT INTO design_items VALUES(4,786432,4,5,'ca','{"link":"ca","reason":"RING_LIMITS"}');
INSERT INTO design_items VALUES(4,1048576,1,NULL,'ef','{"link":"ef","reason":"BRIDGE"}');
INSERT INTO design_items VALUES(5,1048576,4,5,'ab','{"max_ring_km":920.0}');
INSERT INTO design_items VALUES(5,2097152,4,5,'bc','{"max_ring_km":920.0}');
INSERT INTO design_items VALUES(5,3145728,4,5,'ca','{"max_ring_km":920.0}');
CREATE TABLE notes (key TEXT PRIMARY KEY, text TEXT NOT NULL);
INSERT INTO notes VALUES('adoption','{"cost":60.0,"next_ring_number":3,"owners":{"ab":"R1","bc":"R1","ca":"R1","cd":"R2","de":"R2","ec":"R2"},"rings":[{"adopted_capacity":16.0,"capacity":16.0,"cost":30.0,"degraded":false,"id":"R1","label":"West","length_km":30.0,"links":["ab","bc","ca"],"nodes":["a","b","c"],"working":[16.0,2.0,3.0]},{"adopted_capacity":16.0,"capacity":16.0,"cost":30.0,"degraded":false,"id":"R2","label":"East","length_km":30.0,"links":["cd","de","ec"],"nodes":["c","d","e"],"working":[4.0,5.0,6.0]}],"topology_version":1}');
INSERT INTO notes VALUES('pause','{"actor":"root","since_us":1797827969294745}');
CREATE INDEX updates_by_version ON updates (topology_version);
CREATE INDEX designs_for_retention ON designs (version, accepted, minor, bytes);
CREATE INDEX design_items_by_end ON design_items (until) WHERE until IS NOT NULL;
COMMIT;
