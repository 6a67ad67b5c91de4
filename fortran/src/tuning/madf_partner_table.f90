!> The partners: the other atoms of the model bonds. madf_tuning says how to read the evidence.
module madf_partner_table
   use madf_kinds, only: dp
   implicit none
   private
   public :: partner_table, element, shell_counts

   type :: element
      !> Facts of the element that the partner stands for
      integer :: number, valence_electrons, valence_l
      !> About the most diffuse exponent of that element's usual valence bases
      real(dp) :: exponent
      !> About its frontier level with local exchange, in hartree. It decides which way electrons flow.
      real(dp) :: level
   end type element

   !> Of a fitting set
   type :: shell_counts
      integer :: s = 0, p = 0, d = 0, f = 0
   end type shell_counts

   type :: partner_table
      !> For the single bond, the anion and the cation
      type(element) :: hydrogen = element(1, 1, 0, exponent=0.13_dp, level=-0.20_dp)
      ! exponent: jk, j, mp2 at 0.1: size +0.0 %, error +2.4 %, reactions -0.9 %
      ! exponent: jk, j, mp2 at 0.17: size +1.5 %, error -7.4 %, reactions -10.3 %
      ! level: jk, j, mp2 at -0.27: size -0.1 %, error +1.0 %, reactions +0.2 %
      ! level: jk, j, mp2 at -0.15: size +0.0 %, error +0.3 %, reactions +0.6 %
      !> For the bond with a large metal atom
      type(element) :: lithium = element(3, 1, 0, exponent=0.025_dp, level=-0.09_dp)
      ! exponent: jk, j, mp2 at 0.019: size -1.0 %, error +5.1 %, reactions +13.3 %
      ! exponent: jk, j, mp2 at 0.033: size +0.4 %, error -0.6 %, reactions +0.2 %
      ! level: jk, j, mp2 at -0.12: size +0.4 %, error -0.5 %, reactions +0.0 %
      ! level: jk, j, mp2 at -0.07: size +0.0 %, error -0.1 %, reactions -0.2 %
      !> For the multiple bond
      type(element) :: carbon = element(6, 4, 1, exponent=0.13_dp, level=-0.17_dp)
      ! exponent: jk, j, mp2 at 0.1: size +0.1 %, error -2.3 %, reactions -1.3 %
      ! exponent: jk, j, mp2 at 0.17: size +0.1 %, error -1.4 %, reactions +1.8 %
      ! level: jk, j, mp2 at -0.23: size +0.2 %, error -0.5 %, reactions -6.3 %
      ! level: jk, j, mp2 at -0.13: size +0.0 %, error +0.8 %, reactions +0.3 %
      !> For the polar bond
      type(element) :: fluorine = element(9, 7, 1, exponent=0.28_dp, level=-0.37_dp)
      ! exponent: jk, j, mp2 at 0.21: size +0.0 %, error -1.9 %, reactions +7.1 %
      ! exponent: jk, j, mp2 at 0.37: size +1.9 %, error -4.2 %, reactions -4.8 %
      ! level: jk, j, mp2 at -0.5: size -0.1 %, error -2.2 %, reactions +2.0 %
      ! level: jk, j, mp2 at -0.28: size +1.2 %, error -2.6 %, reactions -9.6 %
      !> For the bond with a p-block metal
      type(element) :: aluminium = element(13, 3, 1, exponent=0.05_dp, level=-0.08_dp)
      ! exponent: jk, j, mp2 at 0.038: size +0.1 %, error -2.0 %, reactions -0.5 %
      ! exponent: jk, j, mp2 at 0.066: size +0.1 %, error -0.1 %, reactions +0.1 %
      ! level: jk, j, mp2 at -0.11: size +0.0 %, error -0.1 %, reactions -0.1 %
      ! level: jk, j, mp2 at -0.06: size +0.0 %, error +0.0 %, reactions +0.0 %
      !> For the contact
      type(element) :: chlorine = element(17, 7, 1, exponent=0.13_dp, level=-0.28_dp)
      ! exponent: jk, j, mp2 at 0.1: size +0.0 %, error -0.5 %, reactions -0.4 %
      ! exponent: jk, j, mp2 at 0.17: size +0.0 %, error +1.2 %, reactions +0.3 %
      ! level: jk, j, mp2 at -0.37: size +0.0 %, error -0.2 %, reactions -0.8 %
      ! level: jk, j, mp2 at -0.21: size +1.2 %, error -1.5 %, reactions -0.6 %

      !> A partner's orbitals are a polarised split-valence basis. Its second and third valence exponents
      !> are these multiples of its most diffuse one, as in usual bases.
      real(dp) :: second_exponent = 3.2_dp
      ! jk, j, mp2 at 2.5: size +1.2 %, error +0.9 %, reactions -9.0 %
      ! jk, j, mp2 at 4: size +1.1 %, error -1.3 %, reactions -3.2 %
      !> The third also sets how far in its nucleus is smeared.
      real(dp) :: third_exponent = 10.0_dp
      ! jk, j, mp2 at 7.5: size -0.3 %, error +1.2 %, reactions +3.0 %
      ! jk, j, mp2 at 13: size +1.3 %, error -0.6 %, reactions -6.0 %
      !> The same for its polarisation shell
      real(dp) :: polarization_exponent = 6.0_dp
      ! jk, j, mp2 at 4: size -0.8 %, error +5.1 %, reactions +3.7 %
      ! jk, j, mp2 at 9: size +0.5 %, error -4.3 %, reactions -1.5 %
      !> The same for its electron cloud. A wider cloud lets its potential reach further, and polarise
      !> the atom more.
      real(dp) :: cloud_exponent = 0.55_dp
      ! jk, j, mp2 at 0.37: size +3.1 %, error -2.2 %, reactions -8.1 %
      ! jk, j, mp2 at 0.8: size +0.1 %, error +0.8 %, reactions +12.1 %

      !> The valence part of a usual fitting set for Hartree-Fock
      type(shell_counts) :: hydrogen_set = shell_counts(s=4, p=2, d=1)
      ! s: jk, j, mp2 at 3: size +0.1 %, error -1.7 %, reactions +0.7 %
      ! s: jk, j, mp2 at 5: size +0.0 %, error -2.1 %, reactions -0.2 %
      ! p: jk, j, mp2 at 1: size +2.1 %, error -12.7 %, reactions -23.4 %
      ! p: jk, j, mp2 at 3: size +0.0 %, error +0.3 %, reactions -0.4 %
      ! d: jk, mp2 at 0: size +6.6 %, error -17.7 %, reactions -38.2 %
      ! d: jk, mp2 at 2: size +0.0 %, error -0.6 %, reactions +3.5 %
      !> The same for the four partners of the p block
      type(shell_counts) :: p_block_set = shell_counts(s=4, p=4, d=3, f=2)
      ! s: jk, j, mp2 at 3: size +1.8 %, error -3.9 %, reactions -3.1 %
      ! s: jk, j, mp2 at 5: size +1.7 %, error -1.7 %, reactions -0.5 %
      ! p: jk, j, mp2 at 3: size +6.3 %, error -5.0 %, reactions +2.9 %
      ! p: jk, j, mp2 at 5: size +0.7 %, error -1.9 %, reactions -7.0 %
      ! d: jk, j, mp2 at 2: size +3.3 %, error -5.9 %, reactions -23.4 %
      ! d: jk, j, mp2 at 4: size -0.8 %, error -1.0 %, reactions +4.5 %
      ! f: jk, j, mp2 at 1: size +3.8 %, error -14.6 %, reactions -34.1 %
      ! f: jk, j, mp2 at 3: size -0.3 %, error +0.4 %, reactions +2.1 %
      !> Poor on purpose: each of two large atoms would otherwise leave the middle of the bond to the other.
      type(shell_counts) :: lithium_set = shell_counts(s=3)
      ! s: jk, j, mp2 at 2: size +0.0 %, error +0.1 %, reactions +0.1 %
      ! s: jk, j, mp2 at 4: size +0.0 %, error -0.1 %, reactions -0.1 %
      !> A set for the Coulomb energy has so many d and f shells less, as a real neighbour's will.
      integer :: fewer_in_j = 1
      ! j at 0: size -2.3 %, error +13.8 %, reactions +23.5 %
      ! j at 2: size +11.3 %, error -21.5 %, reactions -45.7 %
      !> The channels of a fitting set share at least so many even-tempered exponents.
      integer :: fitting_exponents = 4
      ! jk, j, mp2 at 3: size +0.0 %, error +0.0 %, reactions +0.0 %
      ! jk, j, mp2 at 5: size +2.4 %, error -0.1 %, reactions +5.0 %
      !> The lowest of them over the partner's most diffuse exponent. The lower, the more the partner helps.
      real(dp) :: widest_fit = 2.8_dp
      ! jk, j, mp2 at 2.1: size -0.1 %, error +2.5 %, reactions +3.9 %
      ! jk, j, mp2 at 3.7: size +2.8 %, error -3.4 %, reactions -12.5 %
      !> The highest over that of the partner's tightest product, which it must be able to fit
      real(dp) :: tightest_fit = 1.2_dp
      ! jk, j, mp2 at 0.9: size -0.3 %, error -0.2 %, reactions +5.6 %
      ! jk, j, mp2 at 1.5: size +1.6 %, error -2.8 %, reactions -9.6 %
   end type partner_table

end module madf_partner_table
