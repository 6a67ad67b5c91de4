!> The one stopping rule. A channel takes steps as long as their gain per function exceeds the price,
!> where a further primitive in a contracted function counts as a part of a function. Then, while an
!> expected error exceeds its aim, the step is taken that gains most in the objective and those errors
!> together. That order does not depend on the aim, so a lower aim never gives a smaller set. Where the
!> user has lowered a price, its steps come last: they would change the order, and could make a smaller
!> set meet the aims.
module madf_stopping
   use madf_bond_errors, only: errors_left
   use madf_densities, only: coulomb, free_exchange, objective
   use madf_growth, only: cost_between, functions_at, grow_to, growing_channel
   use madf_kinds, only: dp
   use madf_sharing, only: atom_share
   implicit none
   private
   public :: ranked_channel, take_functions, set_size, set_errors

   type :: ranked_channel
      type(growing_channel) :: growing
      type(atom_share) :: share
      !> The least gain for which a function is taken
      real(dp) :: price = 0
      !> The steps taken, and the radial functions that the price alone would not have paid for
      integer :: taken = 0, added = 0
      !> What remains of the objective and of each error after 0 to `known` steps
      real(dp), allocatable :: left(:, :)
      integer :: known = -1
      !> So many steps are judged together.
      integer :: lookahead = 1
   end type ranked_channel

contains

   subroutine take_functions(channels, first_prices, aims, importance, hopeless, least_size, last_gain)
      type(ranked_channel), intent(inout) :: channels(0:)
      !> Paid before the aims are pursued; none is below the channel's own
      real(dp), intent(in) :: first_prices(0:)
      !> For the whole atom, and how much each error counts beside the objective
      real(dp), intent(in) :: aims(coulomb:free_exchange), importance(coulomb:free_exchange)
      !> As in madf_tuning
      real(dp), intent(in) :: hopeless
      !> In functions
      integer, intent(in) :: least_size
      !> In the objective, of the last function that an aim called for; huge if none did
      real(dp), intent(out) :: last_gain
      real(dp) :: gains(0:ubound(channels, 1))
      real(dp), dimension(coulomb:free_exchange) :: errors, within_reach
      integer :: l, needed

      do l = 0, ubound(channels, 1)
         call take_at_price(channels(l), first_prices(l))
         gains(l) = next_gain(channels(l), [1.0_dp, importance])
      end do
      last_gain = huge(last_gain)
      do while (any(gains > 0))
         errors = set_errors(channels)
         within_reach = set_errors(channels, gains > 0)
         if (all(errors <= aims .or. within_reach <= hopeless*errors)) then
            if (set_size(channels) >= least_size) exit
         end if
         l = maxloc(gains, 1) - 1
         ! The core's functions gain little in the objective, and the partner has no part in them.
         if (l > 0) last_gain = gains(l)/(1 + sum(importance))
         call take(channels(l), channels(l)%taken + 1)
         gains(l) = next_gain(channels(l), [1.0_dp, importance])
      end do
      do l = 0, ubound(channels, 1)
         needed = channels(l)%taken
         call take_at_price(channels(l), channels(l)%price)
         channels(l)%added = max(0, functions_at(channels(l)%growing, needed) &
                                 - functions_at(channels(l)%growing, channels(l)%taken))
         call take(channels(l), max(needed, channels(l)%taken))
      end do
   end subroutine take_functions

   subroutine take_at_price(this, price)
      type(ranked_channel), intent(inout) :: this
      real(dp), intent(in) :: price
      real(dp), parameter :: objective_alone(objective:free_exchange) = [1, 0, 0, 0, 0]

      ! Whatever the price, one s function is left to carry the charge.
      call take(this, merge(1, 0, this%growing%goal%space%l == 0))
      do while (next_gain(this, objective_alone) > price)
         call take(this, this%taken + 1)
      end do
   end subroutine take_at_price

   pure integer function set_size(channels)
      type(ranked_channel), intent(in) :: channels(0:)
      integer :: l

      set_size = sum([((2*l + 1)*functions_at(channels(l)%growing, channels(l)%taken), &
                       l=0, ubound(channels, 1))])
   end function set_size

   pure function set_errors(channels, counted) result(errors)
      type(ranked_channel), intent(in) :: channels(0:)
      !> All channels, if absent
      logical, optional, intent(in) :: counted(0:)
      real(dp) :: errors(coulomb:free_exchange)
      integer :: l

      errors = 0
      do l = 0, ubound(channels, 1)
         if (present(counted)) then
            if (.not. counted(l)) cycle
         end if
         errors = errors + channels(l)%left(coulomb:, channels(l)%taken)
      end do
   end function set_errors

   !> Per function, in a weighted sum of the objective and the errors; 0 if there is no further one
   pure real(dp) function next_gain(this, weights) result(gain)
      type(ranked_channel), intent(in) :: this
      real(dp), intent(in) :: weights(objective:free_exchange)
      integer :: k

      gain = 0
      do k = 1, min(this%lookahead, this%known - this%taken)
         gain = max(gain, dot_product(weights, this%left(:, this%taken) - this%left(:, this%taken + k)) &
                    /cost_between(this%growing, this%taken, this%taken + k))
      end do
      gain = gain/(2*this%growing%goal%space%l + 1)
   end function next_gain

   !> Take so many steps, as far as there are any, and look beyond them.
   subroutine take(this, steps)
      type(ranked_channel), intent(inout) :: this
      integer, intent(in) :: steps
      integer :: coordinates, n

      coordinates = size(this%growing%goal%densities, 1)
      if (.not. allocated(this%left)) then
         allocate (this%left(objective:free_exchange, 0:ubound(this%growing%rungs, 1)))
      end if
      do n = this%known + 1, steps + this%lookahead
         call grow_to(this%growing, n)
         if (n >= size(this%growing%ladder)) exit
         this%left(:, n) = [this%growing%ladder(n + 1), &
                            errors_left(this%share, this%growing%top%functions(:coordinates, :))]
         this%known = n
      end do
      this%taken = min(steps, this%known)
   end subroutine take

end module madf_stopping
