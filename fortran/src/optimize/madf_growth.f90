!> Growing one channel a shell at a time, with all exponents relaxed after each. The sets on the
!> way form a ladder, on which a stopping rule may step up and down.
module madf_growth
   use madf_coulomb, only: addition_gains, is_dependent
   use madf_kinds, only: dp
   use madf_objective, only: evaluate, move_set, trial_set
   use madf_relax, only: exponent_bounds, feasible, relax
   use madf_special, only: exponent_digits, rounded
   use madf_target, only: channel_target, interpolate
   implicit none
   private
   public :: growing_channel, start_channel, step_up, remaining, is_full, settled_set

   type :: rung
      real(dp), allocatable :: logs(:)
      !> Those that the set was made within
      type(exponent_bounds) :: bounds
   end type rung

   type :: growing_channel
      type(channel_target) :: goal
      !> The logarithms from which a new shell starts, and their (density, candidate) integrals
      real(dp), allocatable :: candidates(:), integrals(:, :)
      !> The energy that remains with 0, 1, 2, ... functions, and the sets
      real(dp), allocatable :: ladder(:)
      type(rung), allocatable :: rungs(:)
      !> The largest set so far
      type(trial_set) :: top
      !> No further shell would gain anything
      logical :: exhausted = .false.
      !> The functions that the stopping rule has taken
      integer :: taken = 0
   end type growing_channel

   !> The logarithmic spacing of the candidates
   real(dp), parameter :: candidate_step = 0.25_dp
   !> A remaining energy below this share of the whole is within the error of the grid.
   real(dp), parameter :: resolution = 1.0e-10_dp
   !> The least gap grows in these steps to keep the metric regular.
   real(dp), parameter :: widening = 0.04_dp
   !> The floor of addition_gains
   real(dp), parameter :: independence = 1.0e-7_dp
   !> How far logarithms converge on the way, and in the last set
   real(dp), parameter :: rough = 0.03_dp, fine = 1.0e-6_dp

contains

   !> The channel must have its goal.
   subroutine start_channel(this, lowest, highest, zeta)
      type(growing_channel), intent(inout) :: this
      !> The range of ln(exponent); it may be empty
      real(dp), intent(in) :: lowest, highest
      real(dp), intent(in) :: zeta
      integer :: i

      allocate (this%rungs(0:15))
      allocate (this%rungs(0)%logs(0))
      ! The margin keeps every ratio at zeta or more after rounding.
      this%rungs(0)%bounds = exponent_bounds(lowest, highest, &
                                             log(zeta) + 1.1_dp*10.0_dp**(1 - exponent_digits))
      this%candidates = [(candidate_step*i, i=ceiling(lowest/candidate_step), floor(highest/candidate_step))]
      if (size(this%candidates) == 0) this%candidates = [lowest]
      allocate (this%integrals(size(this%goal%table, 1), size(this%candidates)))
      do i = 1, size(this%candidates)
         call interpolate(this%goal, this%candidates(i), this%integrals(:, i:i))
      end do
      call evaluate(this%goal, [real(dp) ::], this%top)
      this%ladder = [this%goal%energy]
      this%exhausted = this%goal%energy <= 0 .or. highest < lowest
   end subroutine start_channel

   elemental real(dp) function remaining(this)
      type(growing_channel), intent(in) :: this

      remaining = this%ladder(this%taken + 1)
   end function remaining

   elemental logical function is_full(this)
      type(growing_channel), intent(in) :: this

      is_full = this%exhausted .and. this%taken == size(this%ladder) - 1
   end function is_full

   !> Take one more function, or find that the channel is full.
   subroutine step_up(this)
      type(growing_channel), intent(inout) :: this

      if (this%taken == size(this%ladder) - 1 .and. .not. this%exhausted) call add_rung(this)
      this%taken = min(this%taken + 1, size(this%ladder) - 1)
   end subroutine step_up

   subroutine add_rung(this)
      type(growing_channel), intent(inout) :: this
      type(exponent_bounds) :: bounds
      type(trial_set) :: grown
      type(rung), allocatable :: longer(:)
      real(dp) :: logs(size(this%ladder)), best
      integer :: n

      n = size(logs)
      best = this%candidates(maxloc(addition_gains(this%goal%l, exp(this%top%logs), this%top%lower, &
                                                   this%top%projections, exp(this%candidates), &
                                                   this%integrals, independence), 1))
      logs = [pack(this%top%logs, this%top%logs <= best), best, pack(this%top%logs, this%top%logs > best)]
      bounds = this%rungs(n - 1)%bounds
      do
         this%exhausted = (n - 1)*bounds%gap > bounds%highest - bounds%lowest
         if (this%exhausted) return
         call evaluate(this%goal, feasible(bounds, logs), grown)
         call relax(this%goal, bounds, rough, grown)
         if (.not. is_dependent(this%goal%l, exp(grown%logs))) exit
         ! A long run of close exponents is singular, so the channel must spread out.
         bounds%gap = bounds%gap + widening
      end do
      ! Spreading out costs energy, which later shells may win back.
      if (n > 1 .and. bounds%gap <= this%rungs(n - 1)%bounds%gap) then
         this%exhausted = grown%remaining >= 0.99_dp*this%top%remaining
         if (this%exhausted) return
      end if
      if (n > ubound(this%rungs, 1)) then
         allocate (longer(0:2*n))
         longer(:n - 1) = this%rungs
         call move_alloc(longer, this%rungs)
      end if
      this%rungs(n)%logs = grown%logs
      this%rungs(n)%bounds = bounds
      this%ladder = [this%ladder, grown%remaining]
      this%exhausted = grown%remaining <= resolution*this%goal%energy
      call move_set(grown, this%top)
   end subroutine add_rung

   !> The best set of at most the functions taken, converged and with rounded exponents
   subroutine settled_set(this, set)
      type(growing_channel), intent(in) :: this
      type(trial_set), intent(out) :: set
      real(dp), allocatable :: logs(:)

      associate (best => this%rungs(minloc(this%ladder(2:this%taken + 1), 1)))
         call evaluate(this%goal, best%logs, set)
         if (size(set%logs) > 0) call relax(this%goal, best%bounds, fine, set)
         allocate (logs, source=set%logs)
         if (is_dependent(this%goal%l, exp(logs))) logs = best%logs
      end associate
      call evaluate(this%goal, log(rounded(exp(logs), exponent_digits)), set)
   end subroutine settled_set

end module madf_growth
