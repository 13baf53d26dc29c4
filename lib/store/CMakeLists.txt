torsamp_layer(store PUBLIC torsamp_sampling PRIVATE HDF5::HDF5 ZLIB::ZLIB)

# Every block that is read is checked, and libdeflate's CRC-32 is several times as fast as zlib's.
find_path(LIBDEFLATE_INCLUDE_DIR libdeflate.h)
find_library(LIBDEFLATE_LIBRARY deflate)
if(LIBDEFLATE_INCLUDE_DIR AND LIBDEFLATE_LIBRARY)
  target_compile_definitions(torsamp_store PRIVATE TORSAMP_HAS_LIBDEFLATE)
  target_include_directories(torsamp_store PRIVATE ${LIBDEFLATE_INCLUDE_DIR})
  target_link_libraries(torsamp_store PRIVATE ${LIBDEFLATE_LIBRARY})
endif()
