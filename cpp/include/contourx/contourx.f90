! The Fortran module of contourx, over its C interface. Link the CMake target contourx::fortran, or
! compile this file with your own and link the library.
!
! States are arrays of (variable, state), and NaN marks a gap. Columns and places count from 1.
! Each subroutine sets `status` to contourx_ok, or to an error whose cause contourx_message() tells.
module contourx
  use, intrinsic :: iso_c_binding
  implicit none
  private
  public :: contourx_options, contourx_fit, contourx_contour, contourx_response
  public :: contourx_version, contourx_message, contourx_default_options
  public :: contourx_decluster, contourx_fit_gp, contourx_column, contourx_doubt

  integer, parameter, public :: contourx_ok = 0, contourx_input_error = 1, contourx_fit_error = 2
  integer, parameter, public :: contourx_out_of_memory = 3, contourx_other_error = 4
  integer, parameter, public :: contourx_likelihood = 0, contourx_predictive = 1
  integer, parameter, public :: contourx_block_maxima = 2
  integer, parameter, public :: contourx_linear = 0, contourx_sqrt = 1, contourx_components = 2
  integer, parameter, public :: contourx_wind_wave = 3, contourx_steepness = 4, contourx_product = 5
  integer, parameter, public :: contourx_wind_curve = 6
  integer, parameter, public :: contourx_unknown = 0, contourx_wave_height = 1
  integer, parameter, public :: contourx_wave_period = 2, contourx_wind_speed = 3
  integer, parameter, public :: contourx_direction = 4, contourx_misalignment = 5
  integer, parameter, public :: contourx_turbulence = 6, contourx_wave_steepness = 7

  ! As in contourx.h, but the space's columns count from 1. Start from contourx_default_options().
  type, bind(c) :: contourx_options
    real(c_double) :: time_step, separation, block, exceedance, shape_lower, shape_upper, years
    integer(c_int) :: resolution, tail, space, space_first, space_second, threads
  end type

  ! What a column is. The unit is its size in metres, seconds, m/s or degrees.
  type :: contourx_column
    integer :: quantity = contourx_unknown
    real(c_double) :: unit = 1
    character(64) :: name = ""
  end type

  ! The kind is a word such as "missing_season". The value was set against the limit.
  type :: contourx_doubt
    character(:), allocatable :: kind, message
    integer :: column = 0
    real(c_double) :: value = 0, limit = 0
  end type

  type, bind(c) :: c_column
    integer(c_int) :: quantity
    real(c_double) :: unit
    type(c_ptr) :: name
  end type

  type, bind(c) :: c_doubt
    type(c_ptr) :: kind, message
    integer(c_size_t) :: column
    real(c_double) :: value, limit
  end type

  ! A handle is not counted: free it once, whatever copies there are.
  type :: contourx_fit
    type(c_ptr), private :: handle = c_null_ptr
  contains
    procedure :: create => create_fit
    procedure :: free => free_fit
    procedure :: doubt_count => count_fit_doubts
    procedure :: doubt => fit_doubt
    procedure :: doubts => fit_doubts
    procedure :: contour => create_contour
    procedure :: band => create_band
  end type

  type :: contourx_contour
    type(c_ptr), private :: handle = c_null_ptr
  contains
    procedure :: read => read_contour
    procedure :: free => free_contour
    procedure :: variables => count_variables
    procedure :: doubt_count => count_contour_doubts
    procedure :: doubt => contour_doubt
    procedure :: doubts => contour_doubts
    procedure :: name => column_name
    procedure :: unit => column_unit
    procedure :: contains => contains_state
    procedure :: return_period_of
    procedure :: vertices
    procedure :: upper
    procedure :: worst_state
  end type

  abstract interface
    function contourx_response(state) result(response)
      import :: c_double
      real(c_double), intent(in) :: state(:)
      real(c_double) :: response
    end function
  end interface

  type :: response_call
    procedure(contourx_response), pointer, nopass :: response
    integer :: variables
  end type

  interface
    integer(c_size_t) function c_length(text) &
        bind(c, name="strlen")
      import
      type(c_ptr), value :: text
    end function
    type(c_ptr) function c_version() &
        bind(c, name="contourx_version")
      import
    end function
    type(c_ptr) function c_message() &
        bind(c, name="contourx_message")
      import
    end function
    subroutine c_default_options(options) &
        bind(c, name="contourx_default_options")
      import
      type(contourx_options) :: options
    end subroutine
    integer(c_int) function c_decluster(values, n, half_window, peaks, count) &
        bind(c, name="contourx_decluster")
      import
      real(c_double) :: values(*)
      integer(c_size_t), value :: n
      integer(c_size_t), value :: half_window
      integer(c_size_t) :: peaks(*)
      integer(c_size_t) :: count
    end function
    integer(c_int) function c_fit_gp(excesses, n, lower, upper, scale, shape) &
        bind(c, name="contourx_fit_gp")
      import
      real(c_double) :: excesses(*)
      integer(c_size_t), value :: n
      real(c_double), value :: lower
      real(c_double), value :: upper
      real(c_double) :: scale
      real(c_double) :: shape
    end function
    integer(c_int) function c_fit_create(states, rows, variables, columns, start, options, fit) &
        bind(c, name="contourx_fit_create_described")
      import
      real(c_double) :: states(*)
      integer(c_size_t), value :: rows
      integer(c_size_t), value :: variables
      type(c_ptr), value :: columns
      type(c_ptr), value :: start
      type(contourx_options) :: options
      type(c_ptr) :: fit
    end function
    subroutine c_fit_free(fit) &
        bind(c, name="contourx_fit_free")
      import
      type(c_ptr), value :: fit
    end subroutine
    integer(c_size_t) function c_fit_doubt_count(fit) &
        bind(c, name="contourx_fit_doubt_count")
      import
      type(c_ptr), value :: fit
    end function
    type(c_ptr) function c_fit_doubt(fit, number) &
        bind(c, name="contourx_fit_doubt")
      import
      type(c_ptr), value :: fit
      integer(c_size_t), value :: number
    end function
    integer(c_int) function c_fit_doubt_details(fit, number, doubt) &
        bind(c, name="contourx_fit_doubt_details")
      import
      type(c_ptr), value :: fit
      integer(c_size_t), value :: number
      type(c_doubt) :: doubt
    end function
    integer(c_int) function c_contour_doubt_details(contour, number, doubt) &
        bind(c, name="contourx_contour_doubt_details")
      import
      type(c_ptr), value :: contour
      integer(c_size_t), value :: number
      type(c_doubt) :: doubt
    end function
    type(c_ptr) function c_contour_name(contour, column) &
        bind(c, name="contourx_contour_name")
      import
      type(c_ptr), value :: contour
      integer(c_size_t), value :: column
    end function
    type(c_ptr) function c_contour_unit(contour, column) &
        bind(c, name="contourx_contour_unit")
      import
      type(c_ptr), value :: contour
      integer(c_size_t), value :: column
    end function
    integer(c_int) function c_contour_create(fit, years, contour) &
        bind(c, name="contourx_contour_create")
      import
      type(c_ptr), value :: fit
      real(c_double), value :: years
      type(c_ptr) :: contour
    end function
    integer(c_int) function c_band_create(fit, years, level, replicates, seed, inner, outer) &
        bind(c, name="contourx_band_create")
      import
      type(c_ptr), value :: fit
      real(c_double), value :: years
      real(c_double), value :: level
      integer(c_size_t), value :: replicates
      integer(c_size_t), value :: seed
      type(c_ptr) :: inner
      type(c_ptr) :: outer
    end function
    integer(c_int) function c_contour_read(path, contour) &
        bind(c, name="contourx_contour_read")
      import
      character(kind=c_char) :: path(*)
      type(c_ptr) :: contour
    end function
    subroutine c_contour_free(contour) &
        bind(c, name="contourx_contour_free")
      import
      type(c_ptr), value :: contour
    end subroutine
    integer(c_size_t) function c_contour_variables(contour) &
        bind(c, name="contourx_contour_variables")
      import
      type(c_ptr), value :: contour
    end function
    integer(c_size_t) function c_contour_doubt_count(contour) &
        bind(c, name="contourx_contour_doubt_count")
      import
      type(c_ptr), value :: contour
    end function
    type(c_ptr) function c_contour_doubt(contour, number) &
        bind(c, name="contourx_contour_doubt")
      import
      type(c_ptr), value :: contour
      integer(c_size_t), value :: number
    end function
    integer(c_int) function c_contour_contains(contour, state, inside) &
        bind(c, name="contourx_contour_contains")
      import
      type(c_ptr), value :: contour
      real(c_double) :: state(*)
      integer(c_int) :: inside
    end function
    integer(c_int) function c_contour_return_period_of(contour, state, years) &
        bind(c, name="contourx_contour_return_period_of")
      import
      type(c_ptr), value :: contour
      real(c_double) :: state(*)
      real(c_double) :: years
    end function
    integer(c_int) function c_contour_vertices(contour, states, room, count) &
        bind(c, name="contourx_contour_vertices")
      import
      type(c_ptr), value :: contour
      real(c_double) :: states(*)
      integer(c_size_t), value :: room
      integer(c_size_t) :: count
    end function
    integer(c_int) function c_contour_upper(contour, variable, count, columns, values, upper) &
        bind(c, name="contourx_contour_upper")
      import
      type(c_ptr), value :: contour
      integer(c_size_t), value :: variable
      integer(c_size_t), value :: count
      integer(c_size_t) :: columns(*)
      real(c_double) :: values(*)
      real(c_double) :: upper
    end function
    integer(c_int) function c_contour_worst_state(contour, response, context, state) &
        bind(c, name="contourx_contour_worst_state")
      import
      type(c_ptr), value :: contour
      type(c_funptr), value :: response
      type(c_ptr), value :: context
      real(c_double) :: state(*)
    end function
    integer(c_int) function c_check_state(contour, size) &
        bind(c, name="contourx_check_state")
      import
      type(c_ptr), value :: contour
      integer(c_size_t), value :: size
    end function
  end interface

contains

  function text_at(address) result(text)
    type(c_ptr), intent(in) :: address
    character(:), allocatable :: text
    character(kind=c_char), pointer :: letters(:)
    call c_f_pointer(address, letters, [c_length(address)])
    allocate (character(size(letters)) :: text)
    if (size(letters) > 0) text = transfer(letters, text)
  end function

  function contourx_version() result(text)
    character(:), allocatable :: text
    text = text_at(c_version())
  end function

  function contourx_message() result(text)
    character(:), allocatable :: text
    text = text_at(c_message())
  end function

  function contourx_default_options() result(options)
    type(contourx_options) :: options
    call c_default_options(options)
    options%space_first = 1
    options%space_second = 2
  end function

  subroutine contourx_decluster(values, half_window, peaks, status)
    real(c_double), intent(in) :: values(:)
    integer, intent(in) :: half_window
    integer, allocatable, intent(out) :: peaks(:)
    integer, intent(out) :: status
    integer(c_size_t), allocatable :: places(:)
    integer(c_size_t) :: count
    allocate (places(size(values) + 1))
    count = 0
    status = c_decluster(values, size(values, kind=c_size_t), int(half_window, c_size_t), &
                         places, count)
    peaks = int(places(:count)) + 1
  end subroutine

  subroutine contourx_fit_gp(excesses, lower, upper, scale, shape, status)
    real(c_double), intent(in) :: excesses(:), lower, upper
    real(c_double), intent(out) :: scale, shape
    integer, intent(out) :: status
    status = c_fit_gp(excesses, size(excesses, kind=c_size_t), lower, upper, scale, shape)
  end subroutine

  ! `columns` describes each variable, without which most checks cannot be made. `start` is the
  ! first state's time in seconds since 1970, by which messages name dates.
  subroutine create_fit(self, states, options, status, columns, start)
    class(contourx_fit), intent(inout) :: self
    real(c_double), intent(in) :: states(:, :)
    type(contourx_options), intent(in) :: options
    integer, intent(out) :: status
    type(contourx_column), intent(in), optional :: columns(size(states, 1))
    real(c_double), intent(in), optional, target :: start
    type(contourx_options) :: from_zero
    type(c_column), target :: described(size(states, 1))
    character(65, c_char), target :: names(size(states, 1))
    type(c_ptr) :: columns_address, start_address
    integer :: j
    from_zero = options
    from_zero%space_first = options%space_first - 1
    from_zero%space_second = options%space_second - 1
    columns_address = c_null_ptr
    start_address = c_null_ptr
    if (present(start)) start_address = c_loc(start)
    if (present(columns) .and. size(states, 1) > 0) then
      do j = 1, size(states, 1)
        names(j) = trim(columns(j)%name)//c_null_char
        described(j) = c_column(columns(j)%quantity, columns(j)%unit, c_loc(names(j) (1:1)))
      end do
      columns_address = c_loc(described)
    end if
    call self%free()
    status = c_fit_create(states, size(states, 2, c_size_t), size(states, 1, c_size_t), &
                          columns_address, start_address, from_zero, self%handle)
  end subroutine

  subroutine free_fit(self)
    class(contourx_fit), intent(inout) :: self
    call c_fit_free(self%handle)
    self%handle = c_null_ptr
  end subroutine

  integer function count_fit_doubts(self)
    class(contourx_fit), intent(in) :: self
    count_fit_doubts = int(c_fit_doubt_count(self%handle))
  end function

  function fit_doubt(self, number) result(text)
    class(contourx_fit), intent(in) :: self
    integer, intent(in) :: number
    character(:), allocatable :: text
    text = text_at(c_fit_doubt(self%handle, int(number - 1, c_size_t)))
  end function

  function doubt_from(found) result(doubt)
    type(c_doubt), intent(in) :: found
    type(contourx_doubt) :: doubt
    doubt%kind = text_at(found%kind)
    doubt%message = text_at(found%message)
    doubt%column = int(found%column) + 1
    doubt%value = found%value
    doubt%limit = found%limit
  end function

  function fit_doubts(self) result(doubts)
    class(contourx_fit), intent(in) :: self
    type(contourx_doubt), allocatable :: doubts(:)
    type(c_doubt) :: found
    integer :: k
    allocate (doubts(self%doubt_count()))
    do k = 1, size(doubts)
      if (c_fit_doubt_details(self%handle, int(k - 1, c_size_t), found) == contourx_ok) &
        doubts(k) = doubt_from(found)
    end do
  end function

  function contour_doubts(self) result(doubts)
    class(contourx_contour), intent(in) :: self
    type(contourx_doubt), allocatable :: doubts(:)
    type(c_doubt) :: found
    integer :: k
    allocate (doubts(self%doubt_count()))
    do k = 1, size(doubts)
      if (c_contour_doubt_details(self%handle, int(k - 1, c_size_t), found) == contourx_ok) &
        doubts(k) = doubt_from(found)
    end do
  end function

  function column_name(self, column) result(text)
    class(contourx_contour), intent(in) :: self
    integer, intent(in) :: column
    character(:), allocatable :: text
    text = text_at(c_contour_name(self%handle, int(column - 1, c_size_t)))
  end function

  function column_unit(self, column) result(text)
    class(contourx_contour), intent(in) :: self
    integer, intent(in) :: column
    character(:), allocatable :: text
    text = text_at(c_contour_unit(self%handle, int(column - 1, c_size_t)))
  end function

  subroutine create_contour(self, return_period, contour, status)
    class(contourx_fit), intent(in) :: self
    real(c_double), intent(in) :: return_period
    type(contourx_contour), intent(inout) :: contour
    integer, intent(out) :: status
    call contour%free()
    status = c_contour_create(self%handle, return_period, contour%handle)
  end subroutine

  subroutine create_band(self, return_period, level, replicates, seed, inner, outer, status)
    class(contourx_fit), intent(in) :: self
    real(c_double), intent(in) :: return_period, level
    integer, intent(in) :: replicates, seed
    type(contourx_contour), intent(inout) :: inner, outer
    integer, intent(out) :: status
    call inner%free()
    call outer%free()
    status = c_band_create(self%handle, return_period, level, int(replicates, c_size_t), &
                           int(seed, c_size_t), inner%handle, outer%handle)
  end subroutine

  subroutine read_contour(self, path, status)
    class(contourx_contour), intent(inout) :: self
    character(*), intent(in) :: path
    integer, intent(out) :: status
    call self%free()
    status = c_contour_read(trim(path)//c_null_char, self%handle)
  end subroutine

  subroutine free_contour(self)
    class(contourx_contour), intent(inout) :: self
    call c_contour_free(self%handle)
    self%handle = c_null_ptr
  end subroutine

  integer function count_variables(self)
    class(contourx_contour), intent(in) :: self
    count_variables = int(c_contour_variables(self%handle))
  end function

  integer function count_contour_doubts(self)
    class(contourx_contour), intent(in) :: self
    count_contour_doubts = int(c_contour_doubt_count(self%handle))
  end function

  function contour_doubt(self, number) result(text)
    class(contourx_contour), intent(in) :: self
    integer, intent(in) :: number
    character(:), allocatable :: text
    text = text_at(c_contour_doubt(self%handle, int(number - 1, c_size_t)))
  end function

  subroutine contains_state(self, state, inside, status)
    class(contourx_contour), intent(in) :: self
    real(c_double), intent(in) :: state(:)
    logical, intent(out) :: inside
    integer, intent(out) :: status
    integer(c_int) :: flag
    flag = 0
    status = c_check_state(self%handle, size(state, kind=c_size_t))
    if (status == contourx_ok) status = c_contour_contains(self%handle, state, flag)
    inside = flag /= 0
  end subroutine

  subroutine return_period_of(self, state, years, status)
    class(contourx_contour), intent(in) :: self
    real(c_double), intent(in) :: state(:)
    real(c_double), intent(out) :: years
    integer, intent(out) :: status
    status = c_check_state(self%handle, size(state, kind=c_size_t))
    if (status == contourx_ok) status = c_contour_return_period_of(self%handle, state, years)
  end subroutine

  subroutine vertices(self, states, status)
    class(contourx_contour), intent(in) :: self
    real(c_double), allocatable, intent(out) :: states(:, :)
    integer, intent(out) :: status
    real(c_double) :: none(1)
    integer(c_size_t) :: count, room
    room = 0
    status = c_contour_vertices(self%handle, none, 0_c_size_t, room)
    allocate (states(self%variables(), room))
    if (status == contourx_ok) status = c_contour_vertices(self%handle, states, room, count)
  end subroutine

  subroutine upper(self, variable, columns, values, largest, status)
    class(contourx_contour), intent(in) :: self
    integer, intent(in) :: variable, columns(:)
    real(c_double), intent(in) :: values(size(columns))
    real(c_double), intent(out) :: largest
    integer, intent(out) :: status
    status = c_contour_upper(self%handle, int(variable - 1, c_size_t), &
                             size(columns, kind=c_size_t), int(columns - 1, c_size_t), values, &
                             largest)
  end subroutine

  function respond(state, context) result(response) bind(c, name="")
    real(c_double), intent(in) :: state(*)
    type(c_ptr), value :: context
    real(c_double) :: response
    type(response_call), pointer :: own
    call c_f_pointer(context, own)
    response = own%response(state(:own%variables))
  end function

  subroutine worst_state(self, response, state, status)
    class(contourx_contour), intent(in) :: self
    procedure(contourx_response) :: response
    real(c_double), allocatable, intent(out) :: state(:)
    integer, intent(out) :: status
    type(response_call), target :: own
    own%response => response
    own%variables = self%variables()
    allocate (state(own%variables))
    status = c_contour_worst_state(self%handle, c_funloc(respond), c_loc(own), state)
  end subroutine

end module
