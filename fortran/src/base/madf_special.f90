!> Special functions.
module madf_special
   use madf_kinds, only: dp
   implicit none
   private
   public :: half_gamma, factorial, three_j_squared, rounded

   !> Exponents that madf chooses are rounded to this, so that rounding errors do not show in them.
   integer, parameter, public :: exponent_digits = 4

contains

   !> Gamma(n/2), for n from 1 to 300
   elemental real(dp) function half_gamma(n)
      integer, intent(in) :: n
      integer :: i
      real(dp), parameter :: table(300) = gamma([(0.5_dp*real(i, dp), i=1, 300)])

      half_gamma = table(n)
   end function half_gamma

   elemental real(dp) function factorial(n)
      integer, intent(in) :: n

      factorial = half_gamma(2*n + 2)
   end function factorial

   !> w(a, b, k), the square of the 3j symbol (a b k; 0 0 0)
   elemental real(dp) function three_j_squared(a, b, k) result(w)
      integer, intent(in) :: a, b, k
      integer :: g

      w = 0
      if (k < abs(a - b) .or. k > a + b .or. mod(a + b + k, 2) /= 0) return
      g = (a + b + k)/2
      w = factorial(2*(g - a))*factorial(2*(g - b))*factorial(2*(g - k))/factorial(2*g + 1) &
          *(factorial(g)/(factorial(g - a)*factorial(g - b)*factorial(g - k)))**2
   end function three_j_squared

   !> A positive number to so many significant digits
   elemental real(dp) function rounded(x, digits)
      real(dp), intent(in) :: x
      integer, intent(in) :: digits
      integer :: shift

      shift = digits - 1 - floor(log10(x))
      ! Powers of ten are exact, and their inverses are not.
      associate (up => 10.0_dp**max(shift, 0), down => 10.0_dp**max(-shift, 0))
         rounded = anint(x*up/down)*down/up
      end associate
   end function rounded

end module madf_special
