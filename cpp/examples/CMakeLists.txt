# A project of its own, as a user's would be.
cmake_minimum_required(VERSION 3.18)
project(contourx_examples LANGUAGES C CXX)

if(CONTOURX_SOURCE)
  add_subdirectory(${CONTOURX_SOURCE} contourx)
else()
  find_package(contourx 0.1 REQUIRED)
endif()

foreach(example design_conditions published_model rate_states return_values simulation_loop)
  add_executable(${example} ${example}.cpp)
  target_link_libraries(${example} PRIVATE contourx::contourx)
endforeach()

add_executable(design_conditions_c design_conditions.c)
target_link_libraries(design_conditions_c PRIVATE contourx::contourx)
add_executable(design_conditions_shared design_conditions.c)
target_link_libraries(design_conditions_shared PRIVATE contourx::shared)

include(CheckLanguage)
check_language(Fortran)
if(CMAKE_Fortran_COMPILER)
  enable_language(Fortran)
  add_executable(design_conditions_fortran design_conditions.f90)
  target_link_libraries(design_conditions_fortran PRIVATE contourx::fortran)
endif()
