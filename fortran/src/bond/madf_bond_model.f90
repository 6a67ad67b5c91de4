!> The atom in its model diatomics: all the densities that its set is judged by.
module madf_bond_model
   use madf_atom_products, only: find_atom_densities
   use madf_axial_grid, only: polar_rule, polar_rule_for, radial_rule, radial_rule_for
   use madf_bond_products, only: add_correlation_products, add_density_change, add_exchange_products
   use madf_bond_projection, only: make_projector, projector
   use madf_bonds, only: bond_count, bond_lengths, bond_weights, partners_for, pseudo_atom, role_in_bond, &
                         tightest_exponent
   use madf_densities, only: core_edge, correlation, densities, make_room, objective
   use madf_diatomic, only: molecular_orbitals, solve_diatomic
   use madf_fitting_space, only: fitting_space, space_for, space_potentials
   use madf_grid, only: grid_matrix, radial_grid
   use madf_kinds, only: dp
   use madf_lapack, only: transpose_times
   use madf_local_atom, only: find_local_orbitals, local_atom, tabulate_local_atom
   use madf_memory, only: require_memory
   use madf_partner, only: place_partner, placed_partner
   use madf_status, only: fail, failed, madf_numerical_failure, outcome, stopped
   use madf_tuning, only: role, tuning
   use madf_types, only: madf_atom, madf_orbitals
   use madf_watch, only: watch
   implicit none
   private
   public :: bond_model, bond_block, build_bond_model, first_row

   !> The diatomics are expanded at least up to this L, and at most up to the next.
   integer, parameter :: least_top = 6, highest_top = 9
   !> Products of a higher M hold no valence orbital.
   integer, parameter :: highest_m = 7
   character(len=*), parameter :: no_orbitals = "a decomposition failed in the model bonds: " &
                                  //"use the standard preset"

   !> The densities of one diatomic and one M
   type :: bond_block
      integer :: m = 0
      !> In the atom's spaces from L = M up. The weights make means over the diatomics.
      type(densities) :: densities
      !> (coordinate, function): the partner's orthonormal fitting functions in the same spaces
      real(dp), allocatable :: partner(:, :)
      !> Coulomb integrals of what lies outside those spaces: among the partner's functions,
      !> and (function, density)
      real(dp), allocatable :: outer_metric(:, :), outer_integrals(:, :)
   end type bond_block

   type :: bond_model
      !> By L
      type(fitting_space), allocatable :: spaces(:)
      type(densities), allocatable :: free(:)
      !> The highest L in which the diatomics are expanded
      integer :: top = 0
      !> Only the first are in use.
      type(bond_block) :: blocks(bond_count*(highest_m + 1))
      integer :: block_count = 0
      !> The atom's
      real(dp) :: electrons = 1
      !> The preset's, for this atom
      type(role) :: weights
      !> For the long loops that work on the model
      type(watch) :: watch
   end type bond_model

contains

   subroutine build_bond_model(grid, atom, relativistic, weights, numbers, model, error)
      !> The free atom's, with its kernels
      type(radial_grid), intent(in) :: grid
      type(madf_atom), intent(in) :: atom
      logical, intent(in) :: relativistic
      type(role), intent(in) :: weights
      type(tuning), intent(in) :: numbers
      type(bond_model), intent(out) :: model
      type(outcome), intent(inout) :: error
      type(madf_orbitals) :: local(0:ubound(atom%orbitals, 1))
      type(grid_matrix), allocatable :: potentials(:)
      type(local_atom) :: tabulated
      type(radial_rule) :: radial
      type(pseudo_atom) :: partners(bond_count)
      real(dp) :: lengths(bond_count), shares(bond_count, objective:correlation)
      integer :: b, l
      logical :: ok

      model%weights = weights
      model%watch = error%watch
      allocate (model%spaces(0:max(least_top, 2*ubound(local, 1))))
      do l = 0, ubound(model%spaces, 1)
         model%spaces(l) = space_for(atom%orbitals, l)
      end do
      model%top = min(highest_top, max(least_top, ubound(local, 1) + 3))
      call find_local_orbitals(grid, atom%orbitals, local, ok)
      if (.not. (ok .and. all(model%spaces%regular))) call fail(error, madf_numerical_failure, no_orbitals)
      if (failed(error)) return
      partners = partners_for(weights, numbers)
      lengths = bond_lengths(int(atom%number), partners, numbers)
      radial = radial_rule_for(int(atom%number - atom%core_electrons), maxval(lengths))
      call require_memory(model_words(local, model, size(radial%radii), weights%correlation > 0), &
                          "the model bonds", error)
      if (failed(error)) return
      allocate (model%free(0:ubound(model%spaces, 1)), potentials(0:model%top))
      call find_atom_densities(grid, atom, local, relativistic, model%spaces, weights, numbers, &
                               error%watch, model%free, ok)
      if (.not. ok) call fail(error, madf_numerical_failure, no_orbitals)
      tabulated = tabulate_local_atom(local, radial, model%spaces(0))
      model%electrons = max(1.0_dp, tabulated%electrons)
      shares = bond_weights(int(atom%number), model%electrons, partners, numbers)
      do l = 0, model%top
         potentials(l)%values = space_potentials(model%spaces(l), radial%radii)
      end do
      do b = 1, bond_count
         if (.not. stopped(error)) call add_diatomic(b)
      end do

   contains

      subroutine add_diatomic(b)
         integer, intent(in) :: b
         type(molecular_orbitals), allocatable :: orbitals(:)
         type(placed_partner) :: partner
         type(polar_rule) :: polar
         type(projector) :: axis
         type(role) :: own
         type(core_edge) :: edge
         integer :: k, m

         own = role_in_bond(b, int(atom%number), weights, numbers)
         edge = core_edge(numbers%core_depth, numbers%core_sharpness)
         if (partners(b)%charge > 0) edge%depth = edge%depth*numbers%cation_core_depth
         polar = polar_rule_for(model%top + 2*ubound(local, 1), lengths(b), tightest_exponent(partners(b)))
         partner = place_partner(partners(b), lengths(b), radial, polar, numbers)
         call solve_diatomic(tabulated, partner, polar, numbers, weights%correlation > 0, orbitals, ok)
         if (.not. (ok .and. partner%regular)) then
            call fail(error, madf_numerical_failure, no_orbitals)
            return
         end if
         do m = 0, min(model%top, highest_m, highest_order(orbitals))
            if (stopped(error)) return
            axis = make_projector(m, polar, potentials, partner)
            model%block_count = model%block_count + 1
            associate (block => model%blocks(model%block_count))
               if (m == 0) then
                  call add_density_change(orbitals, tabulated%charges, polar, axis, potentials, own, &
                                          block%densities)
               end if
               call add_exchange_products(orbitals, axis, potentials, own, edge, block%densities)
               if (weights%correlation > 0) then
                  call add_correlation_products(orbitals, axis, potentials, own, edge, &
                                                numbers%gap_shift/lengths(b), block%densities)
               end if
               do k = objective, correlation
                  block%densities%weights(:, k) = shares(b, k)*block%densities%weights(:, k)
               end do
               call separate_partner(axis, block)
            end associate
         end do
      end subroutine add_diatomic

   end subroutine build_bond_model

   !> A bound on the reals of one diatomic's orbitals, and of all densities
   pure real(dp) function model_words(local, model, radii, with_empty) result(words)
      type(madf_orbitals), intent(in) :: local(0:)
      type(bond_model), intent(in) :: model
      integer, intent(in) :: radii
      logical, intent(in) :: with_empty
      real(dp) :: orbitals, occupied
      integer :: l

      orbitals = 12 + sum([((l + 1)*size(local(l)%energies), l=0, ubound(local, 1))])
      occupied = 4 + sum([((l + 1)*count(local(l)%mean_field_occupancies > 0), l=0, ubound(local, 1))])
      words = 50.0_dp*radii*(4*orbitals + 120) &
              + 12*first_row(model, 0, model%top + 1)*occupied*merge(orbitals, occupied, with_empty)
   end function model_words

   !> The highest M of a product of an occupied orbital with any other
   pure integer function highest_order(orbitals)
      type(molecular_orbitals), intent(in) :: orbitals(0:)
      integer :: m

      associate (top => ubound(orbitals, 1))
         highest_order = findloc([(any(orbitals(m)%occupancies > 0), m=0, top)], .true., 1, back=.true.) &
                         + findloc([(size(orbitals(m)%energies) > 0, m=0, top)], .true., 1, back=.true.) - 2
      end associate
   end function highest_order

   !> The densities come with their integrals with the partner's functions as last coordinates.
   subroutine separate_partner(axis, block)
      type(projector), intent(in) :: axis
      type(bond_block), intent(inout) :: block
      integer :: k

      block%m = axis%m
      block%partner = axis%partner_coordinates
      block%outer_integrals = block%densities%coordinates(size(block%partner, 1) + 1:, :block%densities%used)
      call make_room(block%densities, size(block%partner, 1), size(block%outer_integrals, 2))
      block%outer_integrals = block%outer_integrals &
                              - transpose_times(block%partner, block%densities%coordinates)
      block%outer_metric = -transpose_times(block%partner, block%partner)
      do k = 1, size(block%partner, 2)
         block%outer_metric(k, k) = block%outer_metric(k, k) + 1
      end do
   end subroutine separate_partner

   !> Where the coordinates of one L start in a block of order M
   pure integer function first_row(model, m, l)
      type(bond_model), intent(in) :: model
      integer, intent(in) :: m, l
      integer :: k

      first_row = 1 + sum([(size(model%spaces(k)%exponents), k=m, l - 1)])
   end function first_row

end module madf_bond_model
