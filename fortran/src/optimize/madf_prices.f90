!> The stopping rule of jk and j: a shell is taken if it gains more than its price.
module madf_prices
   use madf_basis_kind, only: boron, is_large_basis, smallness
   use madf_configuration, only: valence_l
   use madf_extent, only: outer_l
   use madf_growth, only: growing_channel, is_full, remaining, step_up
   use madf_kinds, only: dp
   use madf_types, only: madf_fit, madf_j, madf_jk
   implicit none
   private
   public :: price_factor, buy_functions

   ! Pairs are for jk and j.

   !> The power of the shell's 2L + 1 functions. For an atom lighter than boron it is 1/2.
   real(dp), parameter :: width_power(madf_jk:madf_j) = [0.5_dp, 1.6_dp]
   !> Factors in a large basis, in a small one, and for an atom lighter than boron
   real(dp), parameter :: large_basis_price(madf_jk:madf_j) = [0.5_dp, 3.0_dp]
   real(dp), parameter :: small_basis_price = 0.3_dp
   real(dp), parameter :: light_atom_price(madf_jk:madf_j) = [0.7_dp, 1.8_dp]
   !> Inner shells dilute an error, so beyond a noble gas's charge the price rises linearly. It
   !> doubles with so much more charge: in a metal, and in the p block.
   real(dp), parameter :: plain_charge(madf_jk:madf_j) = [18.0_dp, 10.0_dp]
   real(dp), parameter :: metal_doubling(madf_jk:madf_j) = [30.0_dp, 17.0_dp]
   real(dp), parameter :: p_block_doubling(madf_jk:madf_j) = [30.0_dp, 8.0_dp]
   !> A valence d or f shell's own products matter no less in a large basis, so theirs is this.
   real(dp), parameter :: large_basis_shell_price(madf_jk:madf_j) = [0.5_dp, 1.0_dp]

contains

   !> What a shell must gain, in units of tau
   pure real(dp) function price_factor(fit, l) result(factor)
      type(madf_fit), intent(in) :: fit
      integer, intent(in) :: l
      real(dp) :: doubling
      integer :: shell_l

      shell_l = outer_l(fit%atom)
      associate (preset => fit%options%preset, charge => real(fit%atom%number - fit%atom%core_electrons, dp))
         if (fit%atom%number < boron) then
            factor = light_atom_price(preset)*sqrt(2*l + 1.0_dp)
         else if (shell_l == 3 .and. l >= 3) then
            ! The high multipoles of an open f shell are large, and no neighbour can fit them.
            factor = sqrt(2*l + 1.0_dp)
         else
            factor = (2*l + 1)**width_power(preset)
         end if
         doubling = merge(p_block_doubling(preset), metal_doubling(preset), &
                          valence_l(int(fit%atom%number)) == 1)
         factor = factor*sqrt(charge)*(1 + max(0.0_dp, charge - plain_charge(preset))/doubling) &
                  *small_basis_price**smallness(fit%atom)
         if (.not. is_large_basis(fit)) return
         factor = factor*merge(large_basis_shell_price(preset), large_basis_price(preset), &
                               shell_l >= 2 .and. l <= 2*shell_l)
      end associate
   end function price_factor

   !> Take the number of functions that makes the remaining energy plus their price least.
   subroutine buy_functions(this, price)
      type(growing_channel), intent(inout) :: this
      real(dp), intent(in) :: price
      real(dp) :: least_cost
      integer :: best

      best = this%taken
      least_cost = remaining(this) + price*best
      ! A poor shell may lead to a good one, so go on while any further set could be cheaper.
      do while (price*(this%taken + 1) < least_cost .and. .not. is_full(this))
         call step_up(this)
         if (remaining(this) + price*this%taken >= least_cost) cycle
         best = this%taken
         least_cost = remaining(this) + price*best
      end do
      this%taken = best
   end subroutine buy_functions

end module madf_prices
