!> The model atom of the jk and j presets. Their energies hold products of occupied orbitals
!> only, so an empty orbital counts by how much of it a bond mixes into those.
module madf_role_model
   use madf_bonding, only: add_primitive, promotion_profile
   use madf_extent, only: empty_valence_s, exponent_with_radius, highest_occupied_energy, outer_l, &
                          outer_radius
   use madf_kinds, only: dp
   use madf_types, only: madf_atom, madf_j, madf_jk, madf_orbitals
   implicit none
   private
   public :: role_orbitals

   ! Pairs are for jk and j.

   !> A pair weighs (n_P n_Q) to this power: 1 in an exchange energy, 1/2 in the paper's bound.
   real(dp), parameter :: power(madf_jk:madf_j) = [0.94_dp, 0.72_dp]
   !> An empty orbital has this share of its MP1 occupancy, and what a bond promotes into it.
   real(dp), parameter :: correlation_share = 0.5_dp
   real(dp), parameter :: promoted_occupancy(madf_jk:madf_j) = [0.0016_dp, 0.035_dp]
   !> A metal with s electrons alone forms ionic bonds, which put far more into its empty orbitals.
   real(dp), parameter :: metal_promotion = 0.02_dp
   !> An f shell is too compact to bond, so such a metal moves a whole electron into its d shell.
   real(dp), parameter :: f_block_promotion = 0.2_dp
   !> Factors on that for the first polarisation shell, and for the higher ones
   real(dp), parameter :: polarization = 2.0_dp
   real(dp), parameter :: higher_polarization(madf_jk:madf_j) = [0.3_dp, 15.0_dp]
   !> The Coulomb term sees only the change of the density, and a bond hardly changes an orbital
   !> that lies deeper than this (hartree) below the highest.
   real(dp), parameter :: rigid_depth = 1.7_dp, rigid_share = 0.008_dp
   !> The neighbour is two Gaussians of each l. Their mean radii are multiples of the geometric
   !> mean of the atom's outer radius and a usual one (bohr).
   real(dp), parameter :: usual_radius = 1.7_dp
   real(dp), parameter :: near_radius = 0.85_dp, far_radius(madf_jk:madf_j) = [1.3_dp, 1.75_dp]
   real(dp), parameter :: far_share = 0.15_dp
   !> Its occupancy, which falls by a factor with each l
   real(dp), parameter :: neighbour_occupancy(madf_jk:madf_j) = [0.012_dp, 1.8e-4_dp]
   !> At least this in an unpolarised basis, whose bonds lean on the neighbour's functions
   real(dp), parameter :: unpolarized_neighbour = 0.005_dp
   real(dp), parameter :: neighbour_decay = 0.2_dp
   integer, parameter :: top_neighbour_l = 3, helium = 2

contains

   !> Only the primitives, coefficients and occupancies of the result are set. The occupancies
   !> are such that the model energy's sqrt(n_P n_Q) gives the preset's weights.
   pure subroutine role_orbitals(atom, preset, bonded)
      type(madf_atom), intent(in) :: atom
      integer, intent(in) :: preset
      type(madf_orbitals), allocatable, intent(out) :: bonded(:)
      real(dp) :: radius, occupancy
      integer :: l

      radius = sqrt(usual_radius*outer_radius(atom))
      allocate (bonded(0:max(ubound(atom%orbitals, 1), top_neighbour_l)))
      do l = 0, ubound(bonded, 1)
         if (l <= ubound(atom%orbitals, 1)) then
            bonded(l) = atom%orbitals(l)
            bonded(l)%occupancies = role_occupancies(atom, l, preset)
         else
            allocate (bonded(l)%exponents(0), bonded(l)%powers(0), bonded(l)%coefficients(0, 0), &
                      bonded(l)%occupancies(0))
         end if
         if (l <= top_neighbour_l) then
            occupancy = neighbour_occupancy(preset)*neighbour_decay**l
            if (atom%polarization_l >= 0) occupancy = max(occupancy, unpolarized_neighbour*neighbour_decay**l)
            call add_primitive(bonded(l), l, exponent_with_radius(l, near_radius*radius), occupancy)
            call add_primitive(bonded(l), l, exponent_with_radius(l, far_radius(preset)*radius), &
                               far_share*occupancy)
         end if
         bonded(l)%occupancies = bonded(l)%occupancies**(2*power(preset))
      end do
   end subroutine role_orbitals

   pure function role_occupancies(atom, l, preset) result(n)
      type(madf_atom), intent(in) :: atom
      integer, intent(in) :: l, preset
      real(dp) :: n(size(atom%orbitals(l)%occupancies))
      real(dp) :: heights(size(n)), promoted

      associate (orbitals => atom%orbitals(l), held => atom%orbitals(l)%mean_field_occupancies)
         heights = orbitals%energies - highest_occupied_energy(atom)
         promoted = promoted_occupancy(preset)
         if (outer_l(atom) == 0 .and. atom%number > helium) promoted = max(promoted, metal_promotion)
         if (outer_l(atom) == 3 .and. l == 2) promoted = f_block_promotion
         n = correlation_share*orbitals%occupancies + promoted*promotion_profile(heights)
         if (l == outer_l(atom) + 1) n = polarization*n
         if (l > outer_l(atom) + 1) n = higher_polarization(preset)*n
         if (l == 0 .and. empty_valence_s(atom) > 0) n(empty_valence_s(atom)) = 1
         where (held > 0) n = held
         if (preset /= madf_j) return
         where (held > 0) n = held*(rigid_share + 1/(1 + (heights/rigid_depth)**2))
      end associate
   end function role_occupancies

end module madf_role_model
