find_package(Python REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
pybind11_add_module(_core NO_EXTRAS ${sources})
contourx_configure(_core)
# The bindings do no arithmetic. As one lightly optimised unit they compile several times as fast.
set_target_properties(_core PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_compile_options(_core PRIVATE $<IF:$<CXX_COMPILER_ID:MSVC>,/bigobj,-O1>)
target_compile_definitions(_core PRIVATE CONTOURX_VERSION="${PROJECT_VERSION}")
target_link_libraries(_core PRIVATE contourx::internal)
install(TARGETS _core DESTINATION .)
