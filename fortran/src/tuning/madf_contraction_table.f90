!> What a primitive and a function cost in a contracted set, and how its weights differ from its preset's.
!> madf_tuning says how to read the evidence.
module madf_contraction_table
   use madf_kinds, only: dp
   implicit none
   private
   public :: contraction_table, contraction_costs

   type :: contraction_costs
      !> Of a further primitive in a function, as a share of a function. A primitive takes time only in
      !> the integrals, and a function in all that follows too.
      real(dp) :: primitive = 1
      !> The factor on the preset's price
      real(dp) :: price_factor = 1
      !> The factor on the power of the dilution with which that price grows
      real(dp) :: power_factor = 1
      !> For an atom with N electrons, the price of an s function is lower by 1 + this/N.
      real(dp) :: s_discount = 0
      !> The core's weight is at least this. A primitive or two lowers its errors, at little cost.
      real(dp) :: least_core = 0
      !> The weight of a core that swells. In a molecule the neighbours' functions combine into tight
      !> empty orbitals, which the free atom lacks, and which correlate the core in that way.
      real(dp) :: core_swelling = 0
   end type contraction_costs

   type :: contraction_table
      !> Between jk and mp2, whose work it does. A part of what contraction gains goes into accuracy, as
      !> contracted functions follow the model more closely.
      type(contraction_costs) :: compact = contraction_costs(primitive=0.08_dp, price_factor=0.66_dp, &
                                                             least_core=0.25_dp, core_swelling=0.001_dp)
      ! primitive: compact contracted at 0.04: size -1.7 %, error -0.1 %, reactions +11.7 %
      ! primitive: compact contracted at 0.16: size -0.3 %, error +8.0 %, reactions -1.0 %
      ! price_factor: compact contracted at 0.45: size +10.6 %, error -36.1 %, reactions -18.3 %
      ! price_factor: compact contracted at 1: size -15.1 %, error +71.7 %, reactions +33.9 %
      ! least_core: compact contracted at 0: size -0.3 %, error +10.6 %, reactions -0.3 %
      ! least_core: compact contracted at 1: size +0.1 %, error -23.3 %, reactions -16.7 %
      ! core_swelling: compact contracted at 0: size -0.1 %, error +13.6 %, reactions +1.1 %
      ! core_swelling: compact contracted at 0.01: size +0.5 %, error -0.7 %, reactions +1.2 %

      !> As compact, but the preset's own core counts enough.
      type(contraction_costs) :: tight = contraction_costs(primitive=0.08_dp, price_factor=0.66_dp, &
                                                           core_swelling=0.001_dp)
      ! primitive: tight contracted at 0.04: size -0.2 %, error -8.1 %, reactions -5.6 %
      ! primitive: tight contracted at 0.16: size +0.8 %, error -2.6 %, reactions -2.0 %
      ! price_factor: tight contracted at 0.45: size +10.4 %, error -48.7 %, reactions +6.9 %
      ! price_factor: tight contracted at 1: size -4.9 %, error +20.2 %, reactions +1.9 %
      ! core_swelling: tight contracted at 0: size -0.5 %, error +0.6 %, reactions +0.6 %
      ! core_swelling: tight contracted at 0.01: size -0.2 %, error +1.6 %, reactions +0.6 %

      !> Gradients are mostly integrals. These give three quarters of the hand-made sets' functions, and
      !> about as many primitives as those have. Only a light atom needs so high a price for that: one such as
      !> selenium would lose its highest L, so the price grows more slowly.
      type(contraction_costs) :: jk = contraction_costs(primitive=0.18_dp, price_factor=1.2_dp, &
                                                        power_factor=0.5_dp, least_core=1)
      ! primitive: jk contracted at 0.1: size -0.3 %, error -3.5 %, reactions +0.3 %
      ! primitive: jk contracted at 0.3: size +1.5 %, error +15.6 %, reactions +1.7 %
      ! price_factor: jk contracted at 0.8: size +6.1 %, error -17.7 %, reactions +1.4 %
      ! price_factor: jk contracted at 1.6: size -3.6 %, error +15.8 %, reactions +33.7 %
      ! power_factor: jk contracted at 0.25: size +0.2 %, error -1.9 %, reactions -1.3 %
      ! power_factor: jk contracted at 1: size -1.6 %, error +5.4 %, reactions +24.7 %
      ! least_core: jk contracted at 0: size -1.4 %, error +50.9 %, reactions +7.0 %
      ! least_core: jk contracted at 2: size +1.1 %, error -12.5 %, reactions +3.5 %

      !> These give fewer functions than the hand-made sets, and about as many primitives.
      !> With one density for each bond, two s functions could follow them all, and then miss any other.
      type(contraction_costs) :: j = contraction_costs(primitive=0.13_dp, price_factor=0.7_dp, s_discount=16)
      ! primitive: j contracted at 0.06: size +0.2 %, error -3.6 %, reactions -0.2 %
      ! primitive: j contracted at 0.24: size +3.2 %, error -13.5 %, reactions +20.0 %
      ! price_factor: j contracted at 0.45: size +15.7 %, error -40.4 %, reactions -28.6 %
      ! price_factor: j contracted at 1: size -1.8 %, error +3.2 %, reactions -0.4 %
      ! s_discount: j contracted at 0: size -1.9 %, error +20.2 %, reactions +0.5 %
      ! s_discount: j contracted at 64: size +3.1 %, error -14.3 %, reactions -2.1 %

      !> The integrals are a small part of a correlated calculation. Cheap primitives meet the aims early,
      !> so only a low price gives a metal such as calcium the highest L that its oxide needs. With a
      !> still lower one, iron's set would be no smaller than its primitive set.
      type(contraction_costs) :: mp2 = contraction_costs(primitive=0.04_dp, price_factor=0.66_dp, &
                                                         power_factor=0.6_dp, core_swelling=0.001_dp)
      ! primitive: mp2 contracted at 0.02: size -1.4 %, error +1.5 %, reactions -0.3 %
      ! primitive: mp2 contracted at 0.1: size -0.4 %, error -2.2 %, reactions -1.4 %
      ! price_factor: mp2 contracted at 0.45: size +7.5 %, error -44.5 %, reactions -62.7 %
      ! price_factor: mp2 contracted at 1: size -2.9 %, error +10.6 %, reactions +0.4 %
      ! power_factor: mp2 contracted at 0: size +1.5 %, error -5.1 %, reactions -1.8 %
      ! power_factor: mp2 contracted at 1: size -1.0 %, error +0.6 %, reactions -0.4 %
      ! core_swelling: mp2 contracted at 0: size -1.2 %, error +29.2 %, reactions -0.4 %
      ! core_swelling: mp2 contracted at 0.01: size +0.4 %, error +0.0 %, reactions -0.1 %

      !> The dilution raises the price of a function, and that of a primitive by this power less: with many
      !> electrons, more of the time goes into what follows the integrals.
      real(dp) :: undiluted = 0.5_dp
      ! jk contracted, j contracted at 0.25: size -0.1 %, error +0.1 %, reactions +0.3 %
      ! jk contracted, j contracted at 1: size -0.2 %, error -0.6 %, reactions -0.7 %
   end type contraction_table

end module madf_contraction_table
