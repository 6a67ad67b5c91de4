!> How many functions each channel of an optimised set takes.
module madf_stopping
   use madf_basis_kind, only: boron, is_large_basis, smallness
   use madf_growth, only: growing_channel, is_full, remaining, step_up
   use madf_kinds, only: dp
   use madf_presets, only: has_one_role
   use madf_prices, only: buy_functions, price_factor
   use madf_types, only: madf_compact, madf_fit
   implicit none
   private
   public :: take_functions, limit_size, outgrows

   !> Compact's tau2 grows by this in a basis with two or more levels of polarisation.
   real(dp), parameter :: large_basis_factor = 2.8_dp
   !> In compact, a light atom's s channel leaves at most this share of the budget, as an s shell
   !> is only one function; and no channel with more than this share stays empty.
   real(dp), parameter :: light_share = 0.2_dp
   !> Compact's thresholds shrink by this with a core potential, which leaves no core electrons to
   !> dilute an error, and in an unpolarised basis, whose bonds lean on the neighbours' functions.
   real(dp), parameter :: small_basis_factor = 0.6_dp

contains

   !> Climb each channel's ladder as far as the preset asks, and note the thresholds.
   subroutine take_functions(fit, strictness, growing)
      type(madf_fit), intent(inout) :: fit
      !> A factor on tau1 and tau2
      real(dp), intent(in) :: strictness
      type(growing_channel), intent(inout) :: growing(0:)
      real(dp) :: charge, budget, scale
      integer :: l, shared

      ! Whatever the thresholds, one s function is there to carry the charge.
      call step_up(growing(0))
      charge = fit%atom%number - fit%atom%core_electrons
      shared = min(2*int(fit%atom%occupied_l), ubound(growing, 1))
      if (has_one_role(fit%options)) then
         do l = 0, ubound(growing, 1)
            fit%channels(l)%threshold = strictness*merge(fit%options%tau1, fit%options%tau2, l <= shared) &
                                        *price_factor(fit, l)
            call buy_functions(growing(l), fit%channels(l)%threshold)
         end do
         return
      end if
      scale = strictness
      if (fit%options%preset == madf_compact) scale = scale*small_basis_factor**smallness(fit%atom)
      ! An atom with d electrons has more of these channels, and twice the budget.
      budget = scale*merge(2, 1, fit%atom%occupied_l >= 2)*charge*fit%options%tau1
      call share_budget(growing(:shared), budget, fit%channels(:shared)%threshold)
      if (fit%options%preset == madf_compact .and. fit%atom%number < boron) then
         call leave_at_most(growing(0), light_share*budget)
         do l = 1, shared
            if (growing(l)%taken > 0) cycle
            if (remaining(growing(l)) > light_share*budget) call step_up(growing(l))
         end do
      end if
      do l = shared + 1, ubound(growing, 1)
         fit%channels(l)%threshold = scale*charge*higher_tau(fit)
         call leave_at_most(growing(l), fit%channels(l)%threshold)
      end do
   end subroutine take_functions

   subroutine leave_at_most(this, energy)
      type(growing_channel), intent(inout) :: this
      real(dp), intent(in) :: energy

      do while (remaining(this) > energy .and. .not. is_full(this))
         call step_up(this)
      end do
   end subroutine leave_at_most

   !> The errors of these channels add up in a Hartree-Fock energy, so only their sum is bounded.
   subroutine share_budget(growing, budget, thresholds)
      type(growing_channel), intent(inout) :: growing(0:)
      real(dp), intent(in) :: budget
      !> Those that would have stopped each channel at the same place
      real(dp), intent(out) :: thresholds(0:)
      real(dp) :: costs(0:ubound(growing, 1))
      integer :: l

      ! A shell of higher L costs more functions, and so must gain more.
      costs = [(sqrt(2*l + 1.0_dp), l=0, ubound(growing, 1))]
      thresholds = budget
      do while (sum(remaining(growing), .not. is_full(growing)) > budget)
         l = maxloc(remaining(growing)/costs, 1, .not. is_full(growing)) - 1
         thresholds = remaining(growing(l))*costs/costs(l)
         call step_up(growing(l))
      end do
   end subroutine share_budget

   pure real(dp) function higher_tau(fit)
      type(madf_fit), intent(in) :: fit

      higher_tau = fit%options%tau2
      if (fit%options%preset /= madf_compact .or. fit%atom%number < boron) return
      ! A larger basis has more of these channels, and molecules use less of each.
      if (is_large_basis(fit)) higher_tau = large_basis_factor*higher_tau
   end function higher_tau

   !> Until the set is no larger than its rival, give up shells where it has more than that one,
   !> first those that gain least for each function.
   pure subroutine limit_size(growing, rival)
      type(growing_channel), intent(inout) :: growing(0:)
      !> Its shells by L
      integer, intent(in) :: rival(0:)
      real(dp) :: losses(0:ubound(growing, 1))
      integer :: l

      do while (outgrows(growing%taken, rival))
         losses = huge(1.0_dp)
         do l = 0, ubound(growing, 1)
            associate (ladder => growing(l)%ladder, n => growing(l)%taken)
               if (n > rival(l)) losses(l) = (ladder(n) - ladder(n + 1))/(2*l + 1)
            end associate
         end do
         l = minloc(losses, 1) - 1
         growing(l)%taken = growing(l)%taken - 1
      end do
   end subroutine limit_size

   pure logical function outgrows(shells, rival)
      integer, intent(in) :: shells(0:), rival(0:)
      real(dp) :: widths(0:ubound(shells, 1))
      integer :: l

      widths = [(2*l + 1, l=0, ubound(shells, 1))]
      ! Hydrogen would lose a whole shell for the sake of one function.
      outgrows = sum(widths*shells) > min(sum(widths*rival) + 1, 1.1_dp*sum(widths*rival))
   end function outgrows

end module madf_stopping
