foreach(kind html css js)
  file(READ page.${kind} PAGE_${kind})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS page.${kind})
endforeach()
configure_file(assets.cc.in assets.cc @ONLY)

ringsmith_library(ringsmith_report
  SOURCES colours.cc labels.cc lanes.cc layout.cc map.cc markup.cc page.cc reasons.cc scene.cc
          stress_layout.cc svg.cc ${CMAKE_CURRENT_BINARY_DIR}/assets.cc
  PUBLIC ringsmith_model
  PRIVATE ringsmith_formats absl::flat_hash_map absl::flat_hash_set absl::strings absl::str_format)
