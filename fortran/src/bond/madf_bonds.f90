!> The model bonds that every atom is put into. The partners are smooth pseudo-atoms of one shape.
module madf_bonds
   use madf_covalent_radii, only: covalent_radius
   use madf_kinds, only: dp
   use madf_tuning, only: role, tuning
   implicit none
   private
   public :: pseudo_atom, partners, partner_for, bond_count, bond_lengths, bond_weights, role_in_bond
   public :: softness, tightest_exponent

   type :: pseudo_atom
      !> Of the element that it stands for
      integer :: number, valence_electrons, valence_l
      !> The most diffuse exponent of that element's usual valence bases
      real(dp) :: exponent
      !> Its frontier level with local exchange, in hartree
      real(dp) :: level
      !> Of its fitting set, by L
      integer :: fitting_shells(0:3)
      !> Of its diatomic
      integer :: charge = 0
   end type pseudo_atom

   !> The fitting sets are the valence part of a usual set for Hartree-Fock. Lithium's is poor on
   !> purpose: between two soft atoms, each would otherwise leave the middle of the bond to the other.
   type(pseudo_atom), parameter :: hydrogen = pseudo_atom(1, 1, 0, 0.13_dp, -0.20_dp, [4, 2, 1, 0])
   type(pseudo_atom), parameter :: lithium = pseudo_atom(3, 1, 0, 0.025_dp, -0.09_dp, [3, 0, 0, 0])
   type(pseudo_atom), parameter :: carbon = pseudo_atom(6, 4, 1, 0.13_dp, -0.17_dp, [4, 4, 3, 2])
   type(pseudo_atom), parameter :: fluorine = pseudo_atom(9, 7, 1, 0.28_dp, -0.37_dp, [4, 4, 3, 2])
   type(pseudo_atom), parameter :: chlorine = pseudo_atom(17, 7, 1, 0.13_dp, -0.28_dp, [4, 4, 3, 2])
   type(pseudo_atom), parameter :: aluminium = pseudo_atom(13, 3, 1, 0.05_dp, -0.08_dp, [4, 4, 3, 2])
   type(pseudo_atom), parameter :: hydride = pseudo_atom(1, 1, 0, 0.13_dp, -0.20_dp, [4, 2, 1, 0], -1)
   type(pseudo_atom), parameter :: proton = pseudo_atom(1, 1, 0, 0.13_dp, -0.20_dp, [4, 2, 1, 0], 1)

   !> A single, a multiple and a polar bond, a contact, two metals, an anion and a cation
   integer, parameter :: bond_count = 8, multiple_bond = 2, contact = 4, metal = 6, cation = 8
   integer, parameter :: short_bonds(2) = [multiple_bond, 3]
   type(pseudo_atom), parameter :: partners(bond_count) = &
      [hydrogen, carbon, fluorine, chlorine, aluminium, lithium, hydride, proton]

   !> The proportions of a polarised split-valence basis, over its most diffuse exponent
   real(dp), parameter, public :: valence_exponents(3) = [1.0_dp, 3.2_dp, 10.0_dp], polarization_exponent = 6

contains

   !> With a fitting set like the one that real neighbours will have
   pure function partner_for(bond, weights) result(partner)
      integer, intent(in) :: bond
      type(role), intent(in) :: weights
      type(pseudo_atom) :: partner

      partner = partners(bond)
      ! A set for the Coulomb energy has a d and an f shell less than one for exchange.
      if (weights%coulomb_only) partner%fitting_shells(2:) = max(0, partner%fitting_shells(2:) - 1)
   end function partner_for

   !> In bohr, for the atom of this number
   pure function bond_lengths(number, numbers) result(lengths)
      integer, intent(in) :: number
      type(tuning), intent(in) :: numbers
      real(dp) :: lengths(bond_count), stretches(bond_count)

      stretches = numbers%bond_stretch
      stretches(contact) = numbers%contact_stretch
      ! A cation has fewer electrons to bind it.
      stretches(cation) = sqrt(numbers%bond_stretch*numbers%contact_stretch)
      lengths = stretches*(covalent_radius(number, .false.) + covalent_radius(partners%number, .false.))
      lengths(multiple_bond) = sum(covalent_radius([number, partners(multiple_bond)%number], .true.))
   end function bond_lengths

   !> (bond, weighing): each bond's part in the objective, and in the expected error of each energy.
   !> For those, a diatomic's error is shared by all its electrons, and the partner's set is taken to
   !> leave as much as the atom's.
   pure function bond_weights(number, electrons, numbers) result(weights)
      !> The atom's
      integer, intent(in) :: number
      real(dp), intent(in) :: electrons
      type(tuning), intent(in) :: numbers
      real(dp) :: weights(bond_count, 0:3), shares(bond_count)

      shares = 1
      shares(short_bonds) = numbers%short_bond_weight
      shares(cation) = numbers%few_electron_weight/electrons
      ! The cation's comes on top, or the other bonds would count least where they cost least.
      weights(:, 0) = shares/(sum(shares) - shares(cation))
      ! A partner is taken to keep as much of its core as the atom does.
      shares = partners%valence_electrons + (partners%number - partners%valence_electrons)*(electrons/number)
      shares(cation) = max(0.0_dp, 2 - electrons)  ! a proton brings none, but a cation keeps one pair
      shares = 2*electrons/(electrons + shares)/bond_count
      weights(:, 1) = numbers%mean_field_in_molecules*shares
      weights(:, 2) = weights(:, 1)
      weights(:, 3) = numbers%correlation_in_molecules*shares
      weights(metal, :) = weights(metal, :)*softness(number)
   end function bond_weights

   !> A preset's weights of the energies in one bond, for the atom of this number
   pure function role_in_bond(bond, number, weights, numbers) result(this)
      integer, intent(in) :: bond, number
      type(role), intent(in) :: weights
      type(tuning), intent(in) :: numbers
      type(role) :: this

      this = weights
      if (any(bond == short_bonds)) this%exchange = this%exchange*(1 + numbers%crowding*softness(number))
      ! The repulsion of a contact is small, and its error that of the exchange.
      if (bond == contact .and. .not. this%coulomb_only) this%exchange = this%exchange*(1 + numbers%crowding)
   end function role_in_bond

   !> The atom's volume over the metal's, up to 1. Only a large atom has bonds in which neither side
   !> reaches the middle, many neighbours, and orbitals that change much from one molecule to the next.
   pure real(dp) function softness(number)
      integer, intent(in) :: number

      softness = min(1.0_dp, covalent_radius(number, .false.)/covalent_radius(partners(metal)%number, &
                                                                              .false.))**3
   end function softness

   !> That of a product of two of the partner's functions
   elemental real(dp) function tightest_exponent(atom)
      type(pseudo_atom), intent(in) :: atom

      tightest_exponent = 2*maxval(valence_exponents)*atom%exponent
   end function tightest_exponent

end module madf_bonds
