!> The details of a result as one array of reals, in the order of madf.h and madf.inc.
module madf_reply
   use madf_kinds, only: dp
   use madf_types, only: madf_fit
   implicit none
   private
   public :: details_of

contains

   !> New details go before the coefficients, which a host finds by their offset.
   pure function details_of(fit) result(details)
      type(madf_fit), intent(in) :: fit
      real(dp), allocatable :: details(:)
      integer, parameter :: length_place = 15, offset_place = 16
      integer :: l

      details = [real(dp) :: fit%lmax_energy_loss, fit%options%zeta, fit%options%tau1, fit%options%tau2, &
                 merge(1, 0, fit%options%relativistic), fit%atom%polarization_l, &
                 fit%atom%polarization_exponent, fit%atom%electrons_left_out, fit%atom%semicore_exponent, &
                 fit%hf_error, fit%coulomb_error, merge(1, 0, fit%passed), &
                 sum(fit%channels%unfitted_energy), sum(fit%channels%added), 0, 0, fit%atom%unbound_l]
      if (fit%options%contract) then
         details(offset_place) = size(details)
         do l = 0, maxval(fit%l)
            associate (coefficients => fit%channels(l)%coefficients)
               details = [details, real(size(coefficients, 2), dp), coefficients]
            end associate
         end do
      end if
      details(length_place) = size(details)
   end function details_of

end module madf_reply
