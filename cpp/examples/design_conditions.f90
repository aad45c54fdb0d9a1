! From an hourly record of wind speed and Hs to the 50-year Hs at some winds, with a band.
!   design_conditions_fortran < record.txt
program design_conditions
  use, intrinsic :: iso_c_binding, only: c_double
  use, intrinsic :: iso_fortran_env, only: error_unit
  use contourx
  implicit none
  real(c_double), allocatable :: states(:, :)
  real(c_double) :: hs(3)
  type(contourx_options) :: options
  type(contourx_fit) :: fit
  type(contourx_contour) :: contours(3)
  type(contourx_doubt), allocatable :: doubts(:)
  integer :: rows, status, wind, k

  allocate (states(2, 1000000))
  do rows = 0, size(states, 2) - 1
    read (*, *, iostat=status) states(:, rows + 1)
    if (status /= 0) exit
  end do

  options = contourx_default_options()
  options%tail = contourx_predictive
  options%space = contourx_sqrt
  options%space_first = 2

  call fit%create(states(:, :rows), options, status, &
                  columns=[contourx_column(contourx_wind_speed, name="U10"), &
                           contourx_column(contourx_wave_height, name="Hs")])
  call check()
  call fit%contour(50.0_c_double, contours(1), status)
  call check()
  call fit%band(50.0_c_double, 0.9_c_double, 200, 0, contours(2), contours(3), status)
  call check()
  call fit%free()
  allocate (doubts, source=contours(1)%doubts())
  do k = 1, size(doubts)
    write (error_unit, '(a, ": ", a)') doubts(k)%kind, doubts(k)%message
  end do

  do wind = 5, 15, 5
    do k = 1, 3
      call contours(k)%upper(2, [1], [real(wind, c_double)], hs(k), status)
      call check()
    end do
    print '(i3, 3es22.12)', wind, hs
  end do
  do k = 1, 3
    call contours(k)%free()
  end do

contains

  subroutine check()
    if (status == contourx_ok) return
    write (error_unit, '(a)') contourx_message()
    stop 2
  end subroutine
end program
