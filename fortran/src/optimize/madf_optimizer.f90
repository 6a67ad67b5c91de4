!> The optimised presets, which are ours: grow each channel for the bonded model atom, stop by
!> the preset's rule, pass the self-check, and contract if asked to.
module madf_optimizer
   use madf_bonding, only: bonded_orbitals
   use madf_contraction, only: contraction_coefficients, contraction_ladder
   use madf_demand, only: unfitted
   use madf_exact_energy, only: agrees_with_closed_forms
   use madf_free_atom, only: channel_errors, measure_channel
   use madf_grid, only: add_kernels, covering_grid, grid_matrix, radial_grid
   use madf_growth, only: growing_channel, is_full, settled_set, start_channel, step_up
   use madf_kinds, only: dp, i4
   use madf_model_energy, only: channel_energies, channel_weights, factorize_weights, weighted_densities
   use madf_objective, only: trial_set
   use madf_presets, only: bond_aim, error_aim, has_one_role
   use madf_role_model, only: role_orbitals
   use madf_self_check, only: tabulated_atom
   use madf_special, only: exponent_digits, rounded
   use madf_status, only: fail, failed, integer_text, madf_numerical_failure, outcome
   use madf_stopping, only: limit_size, outgrows, take_functions
   use madf_target, only: make_target
   use madf_types, only: madf_channel, madf_error_limit, madf_fit, madf_orbitals
   use madf_whole_density, only: add_densities, whole_densities
   implicit none
   private
   public :: optimize_channels

   !> How far the logarithms of the exponents may reach beyond those of the products
   real(dp), parameter :: reach = 1.5_dp
   !> A set that is to be contracted takes its primitives at this share of the thresholds.
   real(dp), parameter :: primitive_strictness = 0.3_dp
   !> The thresholds of the contracted functions themselves, by preset from compact on
   real(dp), parameter :: contracted_strictness(4) = [1.4_dp, 1.0_dp, 1.15_dp, 1.0_dp]
   !> The share of a channel's threshold that may go to leave diffuse primitives free
   real(dp), parameter :: free_share = 0.02_dp

contains

   subroutine optimize_channels(fit, confined, rival, atom, error)
      type(madf_fit), intent(inout) :: fit
      !> The channels whose pool is a host's own. Their exponents stay within its range.
      logical, intent(in) :: confined(0:)
      !> The shells by L of a set that this one is not to outgrow
      integer, optional, intent(in) :: rival(0:)
      type(tabulated_atom), intent(inout) :: atom
      type(outcome), intent(inout) :: error
      type(madf_orbitals), allocatable :: bonded(:)
      type(growing_channel) :: growing(0:ubound(fit%channels, 1))
      type(trial_set) :: sets(0:ubound(fit%channels, 1))
      real(dp) :: strictness
      integer :: l

      if (has_one_role(fit%options)) then
         call role_orbitals(fit%atom, int(fit%options%preset), bonded)
      else
         call bonded_orbitals(fit%atom, fit%options, bonded)
      end if
      call start_channels(fit, confined, bonded, growing)
      strictness = merge(primitive_strictness, 1.0_dp, logical(fit%options%contract))
      call take_functions(fit, strictness, growing)
      if (fit%options%contract) then
         call finish_channels(fit, .false., strictness, growing, sets, atom)
      else
         call finish_channels(fit, .false., strictness, growing, sets, atom, rival)
      end if
      do l = 0, ubound(growing, 1)
         fit%channels(l)%pool_energy = growing(l)%goal%energy
         call check_channel(bonded, l, fit%channels(l), sets(l), l == 0 .and. has_one_role(fit%options), &
                            error)
      end do
      if (failed(error) .or. .not. fit%options%contract) return

      do l = 0, ubound(growing, 1)
         growing(l)%ladder = contraction_ladder(sets(l))
         growing(l)%exhausted = .true.
         growing(l)%taken = 0
      end do
      call take_functions(fit, contracted_strictness(fit%options%preset), growing)
      call finish_channels(fit, .true., 1.0_dp, growing, sets, atom, rival)
   end subroutine optimize_channels

   subroutine start_channels(fit, confined, bonded, growing)
      type(madf_fit), intent(in) :: fit
      logical, intent(in) :: confined(0:)
      type(madf_orbitals), intent(in) :: bonded(0:)
      type(growing_channel), intent(inout) :: growing(0:)
      type(grid_matrix) :: densities(0:ubound(bonded, 1)), charges
      type(radial_grid) :: grid
      real(dp) :: energies(0:ubound(growing, 1)), range(2)
      integer :: l

      grid = covering_grid(bonded)
      call add_kernels(grid, ubound(growing, 1))
      densities = weighted_densities(grid, bonded)
      energies = channel_energies(grid, densities, ubound(growing, 1))
      do l = 0, ubound(growing, 1)
         charges = factorize_weights(grid, channel_weights(grid, densities, l))
         if (l == 0 .and. has_one_role(fit%options)) then
            call add_densities(grid, fit%atom, fit%options, charges, energies(0))
         end if
         range = exponent_range(fit, l, confined(l))
         growing(l)%goal = make_target(grid, l, charges, energies(l), minval(range), maxval(range))
         call start_channel(growing(l), range(1), range(2), fit%options%zeta)
      end do
   end subroutine start_channels

   !> The least and the largest logarithm; the wrong way round for an empty pool
   pure function exponent_range(fit, l, confined) result(range)
      type(madf_fit), intent(in) :: fit
      integer, intent(in) :: l
      logical, intent(in) :: confined
      real(dp) :: range(2)
      integer :: b

      associate (orbitals => fit%atom%orbitals, pool => fit%channels(l)%pool)
         if (.not. confined) then
            range(1) = log(minval([(minval(orbitals(b)%exponents), b=0, size(orbitals) - 1)])/2) - reach
            range(2) = log(2*maxval([(maxval(orbitals(b)%exponents), b=0, size(orbitals) - 1)])) + reach
         else if (size(pool) > 0) then
            range = log([minval(pool), maxval(pool)])
         else
            range = [1, 0]
         end if
      end associate
   end function exponent_range

   !> Make the channels from the functions taken, and take more until the set passes its check.
   subroutine finish_channels(fit, contracting, strictness, growing, sets, atom, rival)
      type(madf_fit), intent(inout) :: fit
      !> The ladders count contractions of the sets' primitives.
      logical, intent(in) :: contracting
      real(dp), intent(in) :: strictness
      type(growing_channel), intent(inout) :: growing(0:)
      type(trial_set), intent(inout) :: sets(0:)
      type(tabulated_atom), intent(inout) :: atom
      !> Only a set that would fail its check may outgrow it.
      integer, optional, intent(in) :: rival(0:)
      real(dp) :: errors(0:ubound(growing, 1)), bond_errors(0:ubound(growing, 1))
      integer :: k, l, asked(0:ubound(growing, 1))

      if (present(rival)) call limit_size(growing, rival)
      asked = growing%taken
      bond_errors = 0
      do l = 0, ubound(growing, 1)
         call finish(l)
      end do
      do while (fit%options%complete)
         errors = reshape(channel_errors(atom%free, fit%options), shape(errors), pad=[0.0_dp])
         if (sum(errors, .not. is_full(growing)) <= strictness*error_aim(fit%options)) then
            errors = bond_errors
            if (sum(errors, .not. is_full(growing)) <= strictness*bond_aim(fit%options)) exit
         end if
         l = maxloc(errors, 1, .not. is_full(growing)) - 1
         if (present(rival) .and. sum(errors) <= madf_error_limit) then
            if (outgrows(growing%taken + merge(1, 0, [(k == l, k=0, ubound(growing, 1))]), rival)) exit
         end if
         call step_up(growing(l))
         call finish(l)
      end do
      fit%channels%added = int(growing%taken - asked, i4)

   contains

      subroutine finish(l)
         integer, intent(in) :: l
         integer :: i

         if (.not. contracting) call settled_set(growing(l), sets(l))
         call fill_channel(growing(l), sets(l), contracting, fit%channels(l))
         call measure_channel(atom%free, l, fit%channels(l))
         do i = lbound(atom%bonds, 1), ubound(atom%bonds, 1)
            if (atom%bonds(i)%l /= l) cycle
            bond_errors(l) = unfitted(atom%bonds(i), atom%grid%radii, fit%channels(l))/atom%free%electrons
         end do
      end subroutine finish

   end subroutine finish_channels

   subroutine fill_channel(growing, set, contracting, channel)
      type(growing_channel), intent(in) :: growing
      type(trial_set), intent(in) :: set
      logical, intent(in) :: contracting
      type(madf_channel), intent(inout) :: channel
      real(dp) :: left
      integer :: n

      n = size(set%logs)
      left = set%remaining
      channel%exponents = rounded(exp(set%logs(n:1:-1)), exponent_digits)
      if (contracting) then
         n = growing%taken
         call contraction_coefficients(set, n, free_share*channel%threshold, channel%coefficients, left)
         if (n == 0) then
            channel%exponents = [real(dp) ::]
            channel%coefficients = channel%coefficients(:0, :)
         end if
      end if
      channel%remaining_energies = max([growing%ladder(:n), left], 0.0_dp)
   end subroutine fill_channel

   !> An optimiser finds every error of its objective, so its result is judged without the grid.
   subroutine check_channel(bonded, l, channel, set, with_density, error)
      type(madf_orbitals), intent(in) :: bonded(0:)
      integer, intent(in) :: l
      type(madf_channel), intent(in) :: channel
      type(trial_set), intent(in) :: set
      !> The first targets are whole densities, which are no part of the model energy.
      logical, intent(in) :: with_density
      type(outcome), intent(inout) :: error

      if (agrees_with_closed_forms(bonded, l, channel%exponents, &
                                   sum(set%projections(1 + merge(whole_densities, 0, with_density):, :)**2), &
                                   0.05_dp*channel%threshold + 1.0e-7_dp*channel%pool_energy)) return
      call fail(error, madf_numerical_failure, "the optimised exponents for L = " &
                //trim(integer_text(l))//" fail the check against exact integrals: " &
                //"use the standard preset")
   end subroutine check_channel

end module madf_optimizer
