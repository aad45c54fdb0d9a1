#include "convert.hpp"

void bind_tables(py::module_& module);
void bind_record(py::module_& module);
void bind_review(py::module_& module);
void bind_model_contours(py::module_& module);
void bind_extremes(py::module_& module);
void bind_polytope(py::module_& module);
void bind_direct_iform(py::module_& module);
void bind_joint_models(py::module_& module);
void bind_loads(py::module_& module);
void bind_spar(py::module_& module);
void bind_contour(py::module_& module);
void bind_peak_models(py::module_& module);
void bind_block_resampling(py::module_& module);

namespace {

void raise(const char* name, const std::exception& error) {
  PyErr_SetString(py::module_::import("contourx._base.errors").attr(name).ptr(), error.what());
}

}  // namespace

PYBIND11_MODULE(_core, module) {
  py::register_local_exception_translator([](std::exception_ptr thrown) {
    try {
      if (thrown) std::rethrow_exception(thrown);
    } catch (const cx::InputError& error) {
      raise("InputError", error);
    } catch (const cx::FitError& error) {
      raise("FitError", error);
    }
  });
  module.attr("version") = CONTOURX_VERSION;
  module.def("available_threads", cx::available_threads);
  module.def("build_info", [] {
    const cx::BuildInfo info = cx::build_info();
    return py::dict(py::arg("version") = info.version, py::arg("compiler") = info.compiler,
                    py::arg("simd") = info.simd, py::arg("simd_available") = info.simd_available);
  });
  bind_tables(module);
  bind_record(module);
  bind_extremes(module);
  bind_polytope(module);
  bind_contour(module);
  bind_review(module);
  bind_direct_iform(module);
  bind_joint_models(module);
  bind_model_contours(module);
  bind_spar(module);
  bind_loads(module);
  bind_peak_models(module);
  bind_block_resampling(module);
}
