!> The densities of the free atom that a set must fit: the core, which no bond changes, and the
!> ways in which a real calculation departs from the model.
module madf_atom_products
   use madf_atom_excitations, only: add_core_excitations, add_crossed_excitations
   use madf_densities, only: add_densities, core_edge, coulomb, densities, exchange, free_exchange, &
                             objective, weights_for
   use madf_fitting_space, only: fitting_space, space_potentials
   use madf_grid, only: grid_matrix, pair_density, radial_grid
   use madf_kinds, only: dp
   use madf_lapack, only: congruence, diagonalize, transpose_times
   use madf_model_energy, only: channel_weights
   use madf_plain_atom, only: find_plain_orbitals
   use madf_subshells, only: coupling, products, spherical_charges, subshells, subshells_of
   use madf_tuning, only: role, tuning
   use madf_types, only: madf_atom, madf_orbitals
   use madf_watch, only: told_to_stop, watch
   implicit none
   private
   public :: find_atom_densities

contains

   subroutine find_atom_densities(grid, atom, local, relativistic, spaces, weights, numbers, caller, &
                                  found, ok)
      type(radial_grid), intent(in) :: grid
      type(madf_atom), intent(in) :: atom
      !> Its orbitals with local exchange, occupied ones first
      type(madf_orbitals), intent(in) :: local(0:)
      logical, intent(in) :: relativistic
      type(fitting_space), intent(in) :: spaces(0:)
      type(role), intent(in) :: weights
      type(tuning), intent(in) :: numbers
      type(watch), intent(in) :: caller
      !> By L, with the weights summed over M
      type(densities), intent(out) :: found(0:ubound(spaces, 1))
      logical, intent(out) :: ok
      type(madf_orbitals) :: plain(0:ubound(local, 1))
      type(subshells), dimension(0:ubound(local, 1)) :: shells, local_shells, plain_shells
      type(grid_matrix) :: correlated(0:ubound(local, 1))
      real(dp), allocatable :: potentials(:, :), charges(:, :)
      type(core_edge) :: edge
      real(dp) :: counts(3), doubt
      integer :: l

      call find_plain_orbitals(atom, plain, ok)
      if (.not. ok) return
      edge = core_edge(numbers%core_depth, numbers%core_sharpness)
      shells = subshells_of(grid, atom%orbitals, local, edge)
      local_shells = subshells_of(grid, local, local, edge)
      plain_shells = subshells_of(grid, plain, local, edge)
      doubt = merge(numbers%relativistic_doubt, 1.0_dp, relativistic)
      do l = 0, ubound(shells, 1)
         correlated(l) = pair_density(shells(l)%values, (2*l + 1)*sqrt(atom%orbitals(l)%occupancies) &
                                      *(1 - (1 - sqrt(weights%core))*shells(l)%core))
      end do
      do l = 0, ubound(spaces, 1)
         if (told_to_stop(caller)) return
         potentials = space_potentials(spaces(l), grid%radii)
         call add_model_energy(channel_weights(grid, correlated, l), potentials, weights, found(l), ok)
         if (.not. ok) return
         if (l == 0) then
            ! In J the errors of all orbitals add up before they are squared, so a set follows the whole
            ! density closely. It must also fit the change with a functional, and that to the plain
            ! atom. Only the latter is part of the expected error, and not in a relativistic basis.
            charges = reshape([spherical_charges(shells), spherical_charges(local_shells), &
                               spherical_charges(plain_shells)], [size(grid%radii), 3])
            charges(:, 2:) = charges(:, 2:) - spread(charges(:, 1), 2, 2)
            counts = [1.0_dp, 1.0_dp, doubt]/2
            call add_densities(found(l), transpose_times(potentials, charges), &
                               weights_for(coulomb, weights%density*counts, &
                                           [1, 0, merge(0, 1, relativistic)]*counts))
            call add_core_swelling(grid, shells, potentials, weights, found(l))
         end if
         if (relativistic) then
            call add_occupied_products(shells, l, potentials, 1.0_dp, weights, numbers, found(l))
         else
            call add_occupied_products(shells, l, potentials, 1 - numbers%plain_share, weights, numbers, &
                                       found(l))
            call add_occupied_products(plain_shells, l, potentials, numbers%plain_share, weights, numbers, &
                                       found(l))
         end if
         ! An open subshell swells and shrinks with its occupancy, so a set must fit two shapes of it.
         call add_open_shells(shells, l, potentials, weights, found(l))
         call add_open_shells(local_shells, l, potentials, weights, found(l))
         if (weights%correlation <= 0) cycle
         call add_crossed_excitations(shells, atom%orbitals, l, potentials, weights, numbers, found(l))
         call add_core_excitations(shells, l, potentials, weights, found(l))
      end do
   end subroutine find_atom_densities

   !> The paper's model energy holds every product, and so serves methods beyond MP2.
   subroutine add_model_energy(table, potentials, weights, found, ok)
      type(grid_matrix), intent(in) :: table
      real(dp), intent(in) :: potentials(:, :)
      type(role), intent(in) :: weights
      type(densities), intent(inout) :: found
      logical, intent(out) :: ok
      real(dp), allocatable :: vectors(:, :), energies(:)

      allocate (vectors, source=congruence(table%values, potentials(table%first:table%last, :)))
      call diagonalize(vectors, energies, ok)
      if (.not. ok) return
      call add_densities(found, vectors, &
                         weights_for(objective, weights%model_energy*max(energies, 0.0_dp), 0*energies))
   end subroutine add_model_energy

   !> The change of a core subshell's density as it swells: its orbital times r times that orbital.
   !> Primitives follow this of themselves, and a contracted function does not.
   subroutine add_core_swelling(grid, shells, potentials, weights, found)
      type(radial_grid), intent(in) :: grid
      type(subshells), intent(in) :: shells(0:)
      real(dp), intent(in) :: potentials(:, :)
      type(role), intent(in) :: weights
      type(densities), intent(inout) :: found
      real(dp) :: swollen(size(grid%radii)), charges(size(grid%radii), 1), weight
      integer :: i, l

      do l = 0, ubound(shells, 1)
         do i = 1, size(shells(l)%fillings)
            weight = weights%core_swelling*(2*l + 1)*shells(l)%fillings(i)*shells(l)%core(i)
            if (weight <= 0) cycle
            swollen = grid%radii*shells(l)%values(:, i)
            charges(:, 1) = shells(l)%values(:, i)*swollen/norm2(swollen)
            call add_densities(found, transpose_times(potentials, charges), &
                               weights_for(objective, [weight], [0.0_dp]))
         end do
      end do
   end subroutine add_core_swelling

   !> The exchange of the spherical ensemble
   subroutine add_occupied_products(shells, l, potentials, share, weights, numbers, found)
      type(subshells), intent(in) :: shells(0:)
      integer, intent(in) :: l
      real(dp), intent(in) :: potentials(:, :), share
      type(role), intent(in) :: weights
      type(tuning), intent(in) :: numbers
      type(densities), intent(inout) :: found
      real(dp), allocatable :: counts(:, :)
      integer, allocatable :: held(:)
      integer :: i, j, l1, l2

      do l1 = 0, ubound(shells, 1)
         do l2 = abs(l1 - l), l1, 2
            associate (left => shells(l1), right => shells(l2))
               do i = 1, size(left%fillings)
                  if (left%fillings(i) <= 0) cycle
                  held = pack([(j, j=1, size(right%fillings))], right%fillings > 0)
                  if (l1 == l2) held = pack(held, held <= i)
                  allocate (counts(size(held), objective:free_exchange), source=0.0_dp)
                  counts(:, free_exchange) = share*coupling(l1, l2, l)*left%fillings(i) &
                                             *right%fillings(held)*merge(1, 2, l1 == l2 .and. held == i)
                  counts(:, exchange) = counts(:, free_exchange)*left%core(i)*right%core(held)
                  counts(:, objective) = weights%exchange*(weights%core*counts(:, exchange) &
                                                           + numbers%free_valence_weight &
                                                           *(counts(:, free_exchange) - counts(:, exchange)))
                  call add_densities(found, products(potentials, left, i, right, held), counts)
                  deallocate (counts)
               end do
            end associate
         end do
      end do
   end subroutine add_occupied_products

   !> What a real state adds to the ensemble, for a subshell with the filling f. Its electrons are in
   !> some orbitals and not in others, which adds f (1 - f) sum_pq (pq|pq) to J. Their spins are
   !> parallel, which adds min(f, 1 - f)^2 times that sum to K.
   subroutine add_open_shells(shells, l, potentials, weights, found)
      type(subshells), intent(in) :: shells(0:)
      integer, intent(in) :: l
      real(dp), intent(in) :: potentials(:, :)
      type(role), intent(in) :: weights
      type(densities), intent(inout) :: found
      real(dp) :: counts(1, objective:free_exchange)
      integer :: i, l1

      if (l == 0 .or. mod(l, 2) == 1) return
      do l1 = l/2, ubound(shells, 1)
         do i = 1, size(shells(l1)%fillings)
            associate (f => shells(l1)%fillings(i))
               if (f <= 0 .or. f >= 1) cycle
               counts = 0
               counts(1, coulomb) = f*(1 - f)
               counts(1, [exchange, free_exchange]) = min(f, 1 - f)**2
            end associate
            counts(1, objective) = weights%coulomb*counts(1, coulomb) + weights%exchange*counts(1, exchange)
            call add_densities(found, products(potentials, shells(l1), i, shells(l1), [i]), &
                               coupling(l1, l1, l)*counts)
         end do
      end do
   end subroutine add_open_shells

end module madf_atom_products
