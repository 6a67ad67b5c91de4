!> The kinds of atom and basis that the optimised presets give thresholds of their own.
module madf_basis_kind
   use madf_types, only: madf_atom, madf_fit
   implicit none
   private
   public :: smallness, is_large_basis

   !> Lighter atoms have too few electrons to spread an error over.
   integer, parameter, public :: boron = 5
   !> The model atom is a poor guide where the basis cannot bind its electrons.
   integer, parameter :: unbound_smallness = 4

contains

   !> 1 with a core potential or in an unpolarised basis. It is 2 for a metal that is stripped to
   !> its s electrons, and so fits a bond that is mostly its neighbour's.
   pure integer function smallness(atom)
      type(madf_atom), intent(in) :: atom

      smallness = merge(1, 0, atom%core_electrons > 0 .or. atom%polarization_l >= 0)
      if (atom%core_electrons > 0 .and. atom%number - atom%core_electrons <= 2) smallness = 2
      if (atom%unbound_l >= 0) smallness = unbound_smallness
   end function smallness

   pure logical function is_large_basis(fit)
      type(madf_fit), intent(in) :: fit

      is_large_basis = ubound(fit%atom%orbitals, 1) >= fit%atom%occupied_l + 2
   end function is_large_basis

end module madf_basis_kind
