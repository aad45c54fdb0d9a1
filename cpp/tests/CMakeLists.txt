file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(contourx_tests ${sources})
contourx_configure(contourx_tests)
target_link_libraries(contourx_tests PRIVATE contourx::internal)

foreach(path baseline avx2 avx512)
  add_test(NAME ${path} COMMAND contourx_tests)
  set_tests_properties(${path} PROPERTIES ENVIRONMENT CONTOURX_SIMD=${path} SKIP_RETURN_CODE 77)
endforeach()
