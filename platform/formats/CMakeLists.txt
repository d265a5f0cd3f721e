find_package(nlohmann_json REQUIRED)
find_package(pugixml REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(UTF8PROC REQUIRED IMPORTED_TARGET libutf8proc)
pkg_check_modules(LIBZIP REQUIRED IMPORTED_TARGET GLOBAL libzip)

ringsmith_library(ringsmith_formats
  SOURCES
    reader.cc ring_reader.cc writer.cc
    # Bytes to text, tables and documents.
    syntax/diagnostics.cc syntax/element.cc syntax/input.cc syntax/parse_gml.cc syntax/parse_json.cc
    syntax/parse_xml.cc syntax/records.cc syntax/scalars.cc syntax/sheet.cc syntax/table.cc
    syntax/table_header.cc syntax/table_numbers.cc syntax/unicode.cc syntax/workbook.cc
    # Each format to a draft.
    readers/gml.cc readers/gnpy.cc readers/graphml.cc readers/link_table.cc readers/native_json.cc
    readers/net2plan.cc readers/netbox.cc readers/node_link.cc readers/node_sheet.cc readers/ofds.cc
    readers/onos.cc readers/opendaylight.cc readers/rfc8345.cc readers/ring_table.cc
    readers/sndlib.cc readers/tapi.cc readers/teraflow.cc readers/unsupported.cc
    # What the readers share, and a draft to a topology.
    draft/amplifiers.cc draft/attributes.cc draft/demands.cc draft/graph.cc draft/kinds.cc
    draft/link_identity.cc draft/resolve.cc
  PUBLIC ringsmith_model absl::status absl::statusor
  PRIVATE ringsmith_posix absl::cleanup absl::flat_hash_map absl::flat_hash_set absl::node_hash_map absl::strings
          absl::str_format nlohmann_json::nlohmann_json pugixml::pugixml PkgConfig::LIBZIP
          PkgConfig::UTF8PROC)
