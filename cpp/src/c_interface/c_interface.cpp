#include <contourx/contourx.h>

#include <algorithm>
#include <contourx/contourx.hpp>
#include <memory>
#include <optional>

#include "support/floating_point.hpp"
#include "support/message.hpp"

namespace cx = contourx;
using cx::detail::require;

struct contourx_fit {
  std::shared_ptr<const cx::ContourModel> model;
  cx::Execution execution;
};

struct contourx_contour {
  std::optional<cx::Contour> convex;
  std::shared_ptr<const cx::ContourModel> model;  // It has this, or else it was exported.
  std::optional<cx::ExportedContour> exported;
  std::vector<cx::Doubt> doubts;
  cx::Execution execution;
};

namespace {

// A fixed buffer, since there may be no memory left for a string.
thread_local char last_message[1024];

int failed(int status, const char* text) {
  const std::string_view whole(text);
  last_message[whole.copy(last_message, sizeof last_message - 1)] = 0;
  return status;
}

template <class Work, class... Pointers>
int guarded(Work work, Pointers... needed) noexcept {
  try {
    const cx::detail::UsualArithmetic usual;
    require(((needed != nullptr) && ...),
            "a pointer is null. Give every argument, and check that each handle was created.");
    work();
    return CONTOURX_OK;
  } catch (const cx::InputError& error) {
    return failed(CONTOURX_INPUT_ERROR, error.what());
  } catch (const cx::FitError& error) {
    return failed(CONTOURX_FIT_ERROR, error.what());
  } catch (const std::bad_alloc&) {
    return failed(CONTOURX_OUT_OF_MEMORY, "out of memory. Ask for less at once.");
  } catch (const std::exception& error) {
    return failed(CONTOURX_OTHER_ERROR, error.what());
  } catch (...) {
    return failed(CONTOURX_OTHER_ERROR, "a callback threw an exception.");
  }
}

std::size_t counted(int value, const char* name, int most) {
  require(value >= 0 && value <= most, name, " is ", value, "; it must lie between 0 and ", most,
          ".");
  return static_cast<std::size_t>(value);
}

const char* text_of(const std::vector<cx::Doubt>& doubts, std::size_t number) {
  return number < doubts.size() ? doubts[number].message.c_str() : "";
}

const char* text_of(const std::vector<std::string>& texts, std::size_t number) {
  return number < texts.size() ? texts[number].c_str() : "";
}

contourx_doubt details_of(const std::vector<cx::Doubt>& doubts, std::size_t number) {
  require(number < doubts.size(), "there are only ", doubts.size(), " doubts.");
  const cx::Doubt& doubt = doubts[number];
  return {cx::name_of(doubt.kind), doubt.message.c_str(), doubt.column, doubt.value, doubt.limit};
}

// A negative size arrives as a vast one. It is refused before any pointer is moved by it.
std::size_t sized(std::size_t size, const char* name, std::size_t most = cx::max_rows) {
  require(size <= most, name, " is ", size, "; it must be at most ", most, ".");
  return size;
}

void describe(cx::Record& record, const contourx_column* columns) {
  for (std::size_t j = 0; j < record.values.cols; ++j) {
    const contourx_column& column = columns[j];
    const std::size_t quantity = counted(column.quantity, "quantity", CONTOURX_WAVE_STEEPNESS);
    record.columns.push_back({static_cast<cx::Quantity>(quantity), column.unit});
    const bool named = column.name && *column.name;
    record.names.push_back(named ? column.name : cx::Variables(record.values.cols).name(j));
  }
}

cx::DirectIformOptions fit_options(const contourx_options& given) {
  cx::DirectIformOptions options;
  options.separation = given.separation;
  options.block = given.block;
  options.exceedance = given.exceedance;
  options.shape_bounds = {given.shape_lower, given.shape_upper};
  options.years = given.years;
  options.resolution = counted(given.resolution, "resolution", 1 << 30);
  options.tail = static_cast<cx::TailModel>(counted(given.tail, "tail", CONTOURX_BLOCK_MAXIMA));
  return options;
}

std::vector<cx::SpaceBlock> space_blocks(const contourx_options& given) {
  if (counted(given.space, "space", CONTOURX_WIND_CURVE) == CONTOURX_LINEAR) return {};
  return {{static_cast<cx::Formula>(given.space), counted(given.space_first, "space_first", 63),
           counted(given.space_second, "space_second", 63)}};
}

std::unique_ptr<contourx_contour> handle_of(const contourx_fit& fit, cx::Contour contour,
                                            const cx::Promise& promise) {
  std::vector<cx::Doubt> doubts = fit.model->fit().doubts;
  for (cx::Doubt& doubt : cx::failures(fit.model->review(contour, promise, fit.execution)))
    doubts.push_back(std::move(doubt));
  return std::make_unique<contourx_contour>(
      contourx_contour{std::move(contour), fit.model, {}, std::move(doubts), fit.execution});
}

const cx::Contour& convex_of(const contourx_contour* contour) {
  require(contour->convex.has_value(),
          "this exported contour is not convex, so it tells only whether a state is inside, and "
          "its return period.");
  return *contour->convex;
}

}  // namespace

extern "C" {

const char* contourx_version(void) { return CONTOURX_VERSION; }

const char* contourx_message(void) { return last_message; }

int contourx_decluster(const double* values, size_t n, size_t half_window, size_t* peaks,
                       size_t* count) {
  const auto work = [&] {
    const std::vector<std::size_t> found = cx::decluster({values, sized(n, "n")}, half_window);
    std::copy(found.begin(), found.end(), peaks);
    *count = found.size();
  };
  return guarded(work, values, peaks, count);
}

int contourx_fit_gp(const double* excesses, size_t n, double lower, double upper, double* scale,
                    double* shape) {
  const auto work = [&] {
    const cx::GpFit fit = cx::fit_gp({excesses, sized(n, "n")}, {lower, upper});
    *scale = fit.scale;
    *shape = fit.shape;
  };
  return guarded(work, excesses, scale, shape);
}

void contourx_default_options(contourx_options* options) {
  const cx::DirectIformOptions usual;
  if (options)
    *options = {1,
                usual.separation,
                usual.block,
                usual.exceedance,
                usual.shape_bounds.lower,
                usual.shape_bounds.upper,
                0,
                static_cast<int>(usual.resolution),
                CONTOURX_LIKELIHOOD,
                CONTOURX_LINEAR,
                0,
                1,
                0};
}

int contourx_fit_create(const double* states, size_t rows, size_t variables,
                        const contourx_options* options, contourx_fit** fit) {
  return contourx_fit_create_described(states, rows, variables, nullptr, nullptr, options, fit);
}

int contourx_fit_create_described(const double* states, size_t rows, size_t variables,
                                  const contourx_column* columns, const double* start,
                                  const contourx_options* options, contourx_fit** fit) {
  if (fit) *fit = nullptr;
  const auto work = [&] {
    contourx_options given;
    contourx_default_options(&given);
    if (options) given = *options;
    cx::Record record{cx::MatrixView::row_major(states, sized(rows, "rows"),
                                                sized(variables, "variables", cx::max_dimensions)),
                      given.time_step};
    if (columns) describe(record, columns);
    if (start) record.start = *start;
    const cx::Execution execution{static_cast<unsigned>(counted(given.threads, "threads", 4096)),
                                  {}};
    *fit = new contourx_fit{std::make_shared<cx::ContourModel>(record, space_blocks(given),
                                                               fit_options(given), execution),
                            execution};
  };
  return guarded(work, states, fit);
}

void contourx_fit_free(contourx_fit* fit) { delete fit; }

size_t contourx_fit_doubt_count(const contourx_fit* fit) {
  return fit ? fit->model->fit().doubts.size() : 0;
}

const char* contourx_fit_doubt(const contourx_fit* fit, size_t number) {
  return fit ? text_of(fit->model->fit().doubts, number) : "";
}

int contourx_fit_doubt_details(const contourx_fit* fit, size_t number, contourx_doubt* doubt) {
  return guarded([&] { *doubt = details_of(fit->model->fit().doubts, number); }, fit, doubt);
}

int contourx_contour_create(const contourx_fit* fit, double return_period,
                            contourx_contour** contour) {
  if (contour) *contour = nullptr;
  return guarded(
      [&] {
        *contour = handle_of(*fit, fit->model->contour(return_period), {return_period}).release();
      },
      fit, contour);
}

int contourx_band_create(const contourx_fit* fit, double return_period, double level,
                         size_t replicates, size_t seed, contourx_contour** inner,
                         contourx_contour** outer) {
  if (inner && outer) *inner = *outer = nullptr;
  const auto work = [&] {
    require(level > 0 && level < 1, "level is ", level, "; it must be between 0 and 1.");
    const cx::DirectIformBootstrap again =
        fit->model->bootstrap({replicates, seed}, fit->execution);
    const auto edge = [&](double quantile) {
      return handle_of(*fit, fit->model->contour(return_period, again, quantile),
                       {return_period, {}, quantile});
    };
    auto first = edge((1 - level) / 2);
    *outer = edge((1 + level) / 2).release();
    *inner = first.release();
  };
  return guarded(work, fit, inner, outer);
}

int contourx_contour_read(const char* path, contourx_contour** contour) {
  if (contour) *contour = nullptr;
  const auto work = [&] {
    const cx::ExportedContour exported = cx::ExportedContour::read(path);
    *contour = new contourx_contour{exported.convex(), {}, exported, exported.doubts(), {}};
  };
  return guarded(work, path, contour);
}

void contourx_contour_free(contourx_contour* contour) { delete contour; }

size_t contourx_contour_variables(const contourx_contour* contour) {
  return !contour         ? 0
         : contour->model ? contour->model->space().dimensions()
                          : contour->exported->names().size();
}

const char* contourx_contour_name(const contourx_contour* contour, size_t column) {
  if (!contour) return "";
  return text_of(
      contour->model ? contour->model->series().variables().names() : contour->exported->names(),
      column);
}

const char* contourx_contour_unit(const contourx_contour* contour, size_t column) {
  return contour && contour->exported ? text_of(contour->exported->units(), column) : "";
}

int contourx_check_state(const contourx_contour* contour, size_t size) {
  const std::size_t variables = contourx_contour_variables(contour);
  return guarded(
      [&] {
        require(size == variables, "a state has ", size, " values, but the contour has ", variables,
                " variables.");
      },
      contour);
}

size_t contourx_contour_doubt_count(const contourx_contour* contour) {
  return contour ? contour->doubts.size() : 0;
}

const char* contourx_contour_doubt(const contourx_contour* contour, size_t number) {
  return contour ? text_of(contour->doubts, number) : "";
}

int contourx_contour_doubt_details(const contourx_contour* contour, size_t number,
                                   contourx_doubt* doubt) {
  return guarded([&] { *doubt = details_of(contour->doubts, number); }, contour, doubt);
}

int contourx_contour_contains(const contourx_contour* contour, const double* state, int* inside) {
  const auto work = [&] {
    const cx::Span<double> own(state, contourx_contour_variables(contour));
    *inside = contour->convex ? contour->convex->contains(own) : contour->exported->contains(own);
  };
  return guarded(work, contour, state, inside);
}

int contourx_contour_return_period_of(const contourx_contour* contour, const double* state,
                                      double* years) {
  const auto work = [&] {
    const cx::Span<double> own(state, contourx_contour_variables(contour));
    *years = contour->model ? contour->model->return_period_of(own)
                            : contour->exported->return_period_of(own);
  };
  return guarded(work, contour, state, years);
}

int contourx_contour_vertices(const contourx_contour* contour, double* states, size_t room,
                              size_t* count) {
  const auto work = [&] {
    const cx::Matrix corners = convex_of(contour).vertices(contour->execution);
    *count = corners.rows;
    if (states)
      std::copy_n(corners.values.begin(), std::min(room, corners.rows) * corners.cols, states);
  };
  return guarded(work, contour, count);
}

int contourx_contour_upper(const contourx_contour* contour, size_t variable, size_t count,
                           const size_t* columns, const double* values, double* upper) {
  const auto work = [&] {
    require(count == 0 || (columns && values), "columns or values is null. Give ", count,
            " of each.");
    sized(count, "count", contourx_contour_variables(contour));
    cx::Fixed fixed;
    for (std::size_t k = 0; k < count; ++k)
      require(fixed.emplace(columns[k], values[k]).second, "column ", columns[k],
              " is given twice.");
    *upper = convex_of(contour).upper(variable, fixed);
  };
  return guarded(work, contour, upper);
}

int contourx_contour_worst_state(const contourx_contour* contour,
                                 double (*response)(const double*, void*), void* context,
                                 double* state) {
  const auto work = [&] {
    const std::vector<double> found = convex_of(contour).worst_state(
        [&](const double* own) { return response(own, context); }, contour->execution);
    std::copy(found.begin(), found.end(), state);
  };
  return guarded(work, contour, response, state);
}

}  // extern "C"
