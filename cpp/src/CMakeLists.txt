find_package(Threads REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS */*.cpp)
list(FILTER sources EXCLUDE REGEX "/kernels/kernels[.]cpp$")
add_library(contourx_objects OBJECT ${sources})
contourx_configure(contourx_objects)
target_include_directories(contourx_objects PRIVATE . ${PROJECT_SOURCE_DIR}/cpp/include)
target_compile_definitions(
  contourx_objects PRIVATE CONTOURX_VERSION="${PROJECT_VERSION}"
                           CONTOURX_COMPILER="${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}")
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  target_compile_options(contourx_objects PRIVATE -fno-semantic-interposition)
endif()

function(contourx_add_library target kind name)
  add_library(${target} ${kind} $<TARGET_OBJECTS:contourx_objects>)
  add_library(contourx::${name} ALIAS ${target})
  target_compile_features(${target} PUBLIC cxx_std_17)
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/cpp/include>
                                              $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  target_link_libraries(${target} PUBLIC Threads::Threads)
  set_target_properties(${target} PROPERTIES EXPORT_NAME ${name} LINKER_LANGUAGE CXX)
  set(libraries ${libraries} ${target} PARENT_SCOPE)
endfunction()

set(libraries)
contourx_add_library(contourx STATIC contourx)
if(CONTOURX_SHARED)
  contourx_add_library(contourx_shared SHARED shared)
  set_target_properties(contourx_shared PROPERTIES WINDOWS_EXPORT_ALL_SYMBOLS ON)
  if(NOT WIN32)
    set_target_properties(contourx_shared PROPERTIES OUTPUT_NAME contourx)
  endif()
endif()

# A compiled Fortran module suits only one compiler, so its source joins the user's own target.
add_library(contourx_fortran INTERFACE)
add_library(contourx::fortran ALIAS contourx_fortran)
set_target_properties(contourx_fortran PROPERTIES EXPORT_NAME fortran)
target_sources(
  contourx_fortran
  INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/cpp/include/contourx/contourx.f90>
            $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/contourx/contourx.f90>)
target_link_libraries(contourx_fortran INTERFACE contourx)

# The library with its private headers, for the bindings and the tests. It is not installed.
add_library(contourx_internal INTERFACE)
add_library(contourx::internal ALIAS contourx_internal)
target_include_directories(contourx_internal INTERFACE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(contourx_internal INTERFACE contourx)

function(contourx_add_kernels name)
  string(TOUPPER ${name} upper)
  add_library(contourx_${name} OBJECT kernels/kernels.cpp)
  contourx_configure(contourx_${name})
  target_include_directories(contourx_${name} PRIVATE .)
  target_compile_options(contourx_${name} PRIVATE ${ARGN})
  target_compile_definitions(
    contourx_${name} PRIVATE CONTOURX_${upper} CONTOURX_KERNELS=${name}_kernels
                             CONTOURX_KERNELS_NAME="${name}")
  foreach(library ${libraries})
    target_sources(${library} PRIVATE $<TARGET_OBJECTS:contourx_${name}>)
  endforeach()
endfunction()

contourx_add_kernels(baseline)

# Ask the compiler rather than the host, which differs in cross and universal builds.
include(CheckCXXSourceCompiles)
check_cxx_source_compiles("
  #if !defined(__x86_64__) && !defined(_M_X64)
  #error
  #endif
  int main() {}" CONTOURX_TARGETS_X86_64)
if(CONTOURX_TARGETS_X86_64)
  target_compile_definitions(contourx_objects PRIVATE CONTOURX_X86_KERNELS)
  if(MSVC)
    contourx_add_kernels(avx2 /arch:AVX2)
    contourx_add_kernels(avx2_integers /arch:AVX2 /DCONTOURX_AVX2)
    contourx_add_kernels(avx512 /arch:AVX512)
  else()
    contourx_add_kernels(avx2 -mavx2 -mfma -mpopcnt)
    contourx_add_kernels(avx2_integers -mavx2 -mfma -mpopcnt -DCONTOURX_AVX2)
    contourx_add_kernels(avx512 -mavx512f -mavx512dq -mavx512bw -mavx512vl -mfma -mpopcnt)
  endif()
endif()

include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/contourx)
install(TARGETS ${libraries} contourx_fortran EXPORT contourx-targets)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/cpp/include/contourx DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT contourx-targets NAMESPACE contourx:: DESTINATION ${package_dir})
# A program written against one release builds with every later one.
write_basic_package_version_file(contourx-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES contourx-config.cmake ${CMAKE_CURRENT_BINARY_DIR}/contourx-config-version.cmake
        DESTINATION ${package_dir})
