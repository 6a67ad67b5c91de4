!> How many functions of each L a set gets.
!>
!> The atom and its partners must divide the densities at about the price at which the set will
!> end, and that is known only afterwards. So the price goes down in stages that depend on the atom
!> and the preset alone. Each has its own order of shells, and takes over at the size where the last
!> one ended.
module madf_choice
   use madf_bond_model, only: bond_model
   use madf_bonds, only: softness
   use madf_densities, only: coulomb, free_exchange, objective, with_free_atom
   use madf_growth, only: start_channel
   use madf_kinds, only: dp
   use madf_objective, only: channel_target
   use madf_presets, only: bond_aims, importance, price_factor, with_defaults
   use madf_sharing, only: share_densities
   use madf_stopping, only: ranked_channel, set_errors, set_size, take_functions
   use madf_tuning, only: tuning
   use madf_types, only: madf_fit, madf_options
   implicit none
   private
   public :: choose_functions, atom_prices

   integer, parameter :: most_stages = 6

contains

   subroutine choose_functions(fit, model, ranges, lmax, numbers, channels)
      type(madf_fit), intent(in) :: fit
      type(bond_model), intent(in) :: model
      !> (end, L) of ln(exponent); the wrong way round for a channel that must stay empty
      real(dp), intent(in) :: ranges(:, 0:)
      integer, intent(in) :: lmax
      type(tuning), intent(in) :: numbers
      type(ranked_channel), allocatable, intent(out) :: channels(:)
      type(madf_options) :: preset
      real(dp) :: aims(coulomb:free_exchange), prices(0:ubound(model%spaces, 1)), last_gain, reached
      real(dp) :: stage_ratio
      integer :: least_size, stage

      stage_ratio = numbers%stage_ratio
      preset%preset = fit%options%preset
      preset%contract = fit%options%contract
      preset = with_defaults(preset, fit%atom, numbers)
      prices = atom_prices(fit, model)
      least_size = 0
      call start_stage()
      call take(preset, aims_of(preset))
      if (last_gain < prices(0)/sqrt(stage_ratio)) then
         prices = prices/stage_ratio**min(2, nint(log(prices(0)/last_gain)/log(stage_ratio)))
         call start_stage()
         call take(preset, aims_of(preset))
      end if
      aims = aims_of(fit%options)
      if (allocated(fit%options%error)) then
         ! Errors go with the price. This is where the stage ends, over what is asked.
         reached = maxval(set_errors(channels)/aims)/sqrt(stage_ratio)
         do stage = 2, most_stages
            if (reached <= 1) exit
            call take(fit%options, reached*aims)
            least_size = set_size(channels)
            prices = minval(prices)/stage_ratio
            reached = reached/stage_ratio
            call start_stage()
         end do
      end if
      call take(fit%options, aims)

   contains

      subroutine start_stage()
         integer :: l

         if (allocated(channels)) deallocate (channels)
         allocate (channels(0:ubound(model%spaces, 1)))
         channels%share = share_densities(model, prices, lmax, numbers)
         channels%lookahead = numbers%lookahead
         do l = 0, ubound(channels, 1)
            associate (channel => channels(l))
               channel%growing%goal = channel_target(model%spaces(l), channel%share%weighed(objective)%values)
               channel%growing%goal%watch = model%watch
               channel%growing%primitive_cost = model%weights%primitive_cost
               call start_channel(channel%growing, ranges(1, l), &
                                  merge(ranges(2, l), ranges(1, l) - 1, l <= lmax), &
                                  fit%options%zeta)
            end associate
         end do
      end subroutine start_stage

      subroutine take(options, aims)
         type(madf_options), intent(in) :: options
         real(dp), intent(in) :: aims(coulomb:free_exchange)
         real(dp), dimension(size(channels)) :: usual, factors
         integer :: l

         usual = atom_prices(fit, model)/low_l_discounts(fit, model, numbers)
         factors = [(price_factor(options, l <= 2*fit%atom%occupied_l), l=0, ubound(channels, 1))]
         channels%price = usual*factors
         call take_functions(channels, usual*max(1.0_dp, maxval(factors)), aims, &
                             with_free_atom(importance(options)), numbers%hopeless, least_size, last_gain)
         if (allocated(options%error)) channels%price = min(last_gain, prices)
      end subroutine take

      !> For the whole atom
      pure function aims_of(options) result(aims)
         type(madf_options), intent(in) :: options
         real(dp) :: aims(coulomb:free_exchange)

         aims = with_free_atom(bond_aims(options, numbers))*model%electrons
      end function aims_of

   end subroutine choose_functions

   !> Of a function of each L, at the preset's thresholds
   pure function atom_prices(fit, model) result(prices)
      type(madf_fit), intent(in) :: fit
      type(bond_model), intent(in) :: model
      real(dp) :: prices(0:ubound(model%spaces, 1))

      prices = model%weights%price*model%weights%high_l_factor
      prices(:2*ubound(fit%atom%orbitals, 1)) = model%weights%price
   end function atom_prices

   !> Functions of low L are few, and a soft atom may need some that no model bond shows. That matters
   !> if it has few electrons. The partners' part does not depend on these discounts.
   pure function low_l_discounts(fit, model, numbers) result(discounts)
      type(madf_fit), intent(in) :: fit
      type(bond_model), intent(in) :: model
      type(tuning), intent(in) :: numbers
      real(dp) :: discounts(0:ubound(model%spaces, 1))
      integer :: l

      discounts = 1 + numbers%soft_discount/model%electrons &
                  *softness(int(fit%atom%number), numbers)**numbers%discount_softness &
                  /[((2*l + 1)**numbers%discount_decay, l=0, ubound(discounts, 1))]
      discounts(0) = discounts(0) + model%weights%s_discount/model%electrons
   end function low_l_discounts

end module madf_choice
