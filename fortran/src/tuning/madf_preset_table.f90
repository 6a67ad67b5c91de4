!> What each optimised preset minimises, and where it stops. madf_tuning says how to read the evidence.
module madf_preset_table
   use madf_kinds, only: dp
   implicit none
   private
   public :: preset_table, role

   type :: role
      !> The weight of the change of the density in a bond. Its errors are smoother than those of exchange.
      real(dp) :: coulomb = 0
      !> The weights of the exchange and the MP2 energy
      real(dp) :: exchange = 0, correlation = 0
      !> The weight of the free atom's whole density, whose errors nearly cancel in energy differences
      real(dp) :: density = 0
      !> The weight of the paper's model energy. It holds every product on the atom, and so guards
      !> against what the model bonds lack.
      real(dp) :: model_energy = 0
      !> The weight of a light atom's core products, whose errors nearly cancel too
      real(dp) :: core = 0
      !> The power of that weight, once it has been raised for a heavy atom
      real(dp) :: core_power = 1
      !> The least gain (hartree) for which a light atom takes a function
      real(dp) :: price = 0
      !> The factor on it for a higher L than any product on the atom has
      real(dp) :: high_l_factor = 1
      !> The price grows with this power of a heavy atom's dilution.
      real(dp) :: dilution_power = 1
      !> Of a further primitive in a function, as a share of a function; 1 unless the set is contracted
      real(dp) :: primitive_cost = 1
      !> Those of madf_contraction_table, if the set is contracted
      real(dp) :: s_discount = 0, core_swelling = 0
      !> The sets of the atom and its neighbours will fit no exchange.
      logical :: coulomb_only = .false.
   end type role

   type :: preset_table
      !> MP2's limit is half that of exchange, and it goes halfway to double weight.
      type(role) :: compact = role(coulomb=0.12_dp, exchange=1, correlation=sqrt(2.0_dp), density=0.08_dp, &
                                   model_energy=0.01_dp, core=0.08_dp, price=1.35e-5_dp)
      ! coulomb: compact at 0.06: size +0.0 %, error -0.5 %, reactions +0.5 %
      ! coulomb: compact at 0.24: size +5.6 %, error -3.9 %, reactions +1.3 %
      ! exchange: compact at 0.7: size -0.6 %, error +7.7 %, reactions +3.6 %
      ! exchange: compact at 1.4: size +13.1 %, error -22.9 %, reactions -28.7 %
      ! correlation: compact at 1: size -0.4 %, error +3.3 %, reactions -6.2 %
      ! correlation: compact at 2: size +4.3 %, error -6.5 %, reactions +7.2 %
      ! density: compact at 0.02: size -0.2 %, error -1.9 %, reactions -0.8 %
      ! density: compact at 0.3: size +0.4 %, error +3.6 %, reactions -0.8 %
      ! model_energy: compact at 0.003: size +0.0 %, error +0.0 %, reactions -0.8 %
      ! model_energy: compact at 0.03: size +0.1 %, error -0.1 %, reactions +2.5 %
      ! core: compact at 0.03: size +3.9 %, error +6.3 %, reactions -18.4 %
      ! core: compact at 0.2: size +0.5 %, error -16.2 %, reactions +0.8 %
      ! price: compact at 9e-06: size +16.3 %, error -25.4 %, reactions -15.4 %
      ! price: compact at 2e-05: size -3.2 %, error +25.8 %, reactions +21.7 %

      !> Benchmarks want total energies and coupled cluster too, so compact's small weights go halfway
      !> to 1, and a heavy atom's price rises less. Beyond the atom's products the price is compact's.
      type(role) :: tight = role(coulomb=0.12_dp, exchange=1, correlation=sqrt(2.0_dp), &
                                 density=sqrt(0.08_dp), model_energy=0.1_dp, core=0.08_dp, &
                                 core_power=0.5_dp, price=1.8e-6_dp, high_l_factor=7.5_dp, &
                                 dilution_power=0.5_dp)
      ! coulomb: tight at 0.06: size +0.0 %, error -0.1 %, reactions -0.1 %
      ! coulomb: tight at 0.24: size +0.1 %, error +0.3 %, reactions +0.0 %
      ! exchange: tight at 0.7: size -6.0 %, error +35.7 %, reactions +31.6 %
      ! exchange: tight at 1.4: size +2.7 %, error -4.3 %, reactions -6.2 %
      ! correlation: tight at 1: size -4.2 %, error +9.1 %, reactions +8.0 %
      ! correlation: tight at 2: size +0.7 %, error -2.8 %, reactions -4.0 %
      ! density: tight at 0.08: size +0.1 %, error -0.4 %, reactions -0.3 %
      ! density: tight at 1: size +0.1 %, error +0.7 %, reactions -0.1 %
      ! model_energy: tight at 0.03: size -1.5 %, error +9.2 %, reactions +9.2 %
      ! model_energy: tight at 0.3: size +2.6 %, error -8.0 %, reactions -5.6 %
      ! core: tight at 0.03: size -1.6 %, error +26.8 %, reactions +10.3 %
      ! core: tight at 0.2: size +0.5 %, error -5.1 %, reactions -1.5 %
      ! core_power: tight at 0.25: size +0.6 %, error -4.9 %, reactions -2.5 %
      ! core_power: tight at 1: size -1.9 %, error +40.5 %, reactions +11.6 %
      ! price: tight at 1.2e-06: size +7.0 %, error -15.4 %, reactions -14.0 %
      ! price: tight at 2.7e-06: size -9.8 %, error +42.7 %, reactions +48.3 %
      ! high_l_factor: tight at 3: size +6.1 %, error -38.6 %, reactions +8.8 %
      ! high_l_factor: tight at 20: size -2.2 %, error +8.0 %, reactions +31.8 %
      ! dilution_power: tight at 0.25: size +0.6 %, error -3.2 %, reactions +0.6 %
      ! dilution_power: tight at 1: size -2.0 %, error +18.5 %, reactions +16.3 %

      !> compact's weights without correlation. The price gives about the size of hand-made sets.
      type(role) :: jk = role(coulomb=0.12_dp, exchange=1, density=0.08_dp, model_energy=0.01_dp, &
                              core=0.08_dp, price=1.22e-5_dp)
      ! coulomb: jk at 0.06: size +0.0 %, error +0.0 %, reactions -0.2 %
      ! coulomb: jk at 0.24: size +0.0 %, error -0.2 %, reactions -0.1 %
      ! exchange: jk at 0.7: size -2.7 %, error -4.0 %, reactions +15.2 %
      ! exchange: jk at 1.4: size +10.9 %, error -21.8 %, reactions -2.8 %
      ! density: jk at 0.02: size -0.4 %, error -3.9 %, reactions +0.1 %
      ! density: jk at 0.3: size +0.0 %, error +1.8 %, reactions -2.7 %
      ! model_energy: jk at 0.003: size +0.0 %, error +0.0 %, reactions -0.9 %
      ! model_energy: jk at 0.03: size +0.0 %, error +0.5 %, reactions +2.2 %
      ! core: jk at 0.03: size +0.3 %, error -2.9 %, reactions -1.0 %
      ! core: jk at 0.2: size +0.5 %, error -24.7 %, reactions +4.2 %
      ! price: jk at 8e-06: size +14.9 %, error -25.6 %, reactions -1.9 %
      ! price: jk at 1.8e-05: size -3.1 %, error +1.7 %, reactions +13.3 %

      !> One density for each bond is too few, and a set would follow them too closely, so a little
      !> exchange counts too. The energy holds none of the core's products. No limit on their errors
      !> keeps a heavy atom's set large, so its price must rise less.
      type(role) :: j = role(coulomb=1, exchange=0.16_dp, density=0.08_dp, model_energy=0.0016_dp, &
                             price=2.06e-5_dp, dilution_power=0.5_dp, coulomb_only=.true.)
      ! coulomb: j at 0.7: size +0.6 %, error +4.7 %, reactions +2.6 %
      ! coulomb: j at 1.4: size +3.6 %, error -14.6 %, reactions -12.4 %
      ! exchange: j at 0.08: size -2.6 %, error -3.5 %, reactions +17.1 %
      ! exchange: j at 0.32: size +8.8 %, error -19.6 %, reactions -16.4 %
      ! density: j at 0.02: size +0.4 %, error +7.7 %, reactions +0.3 %
      ! density: j at 0.3: size +0.7 %, error -12.6 %, reactions -1.8 %
      ! model_energy: j at 0.0005: size +0.0 %, error +0.2 %, reactions -0.1 %
      ! model_energy: j at 0.005: size +0.0 %, error +0.4 %, reactions +0.4 %
      ! price: j at 1.4e-05: size +7.1 %, error -16.9 %, reactions -14.4 %
      ! price: j at 3.1e-05: size -4.3 %, error +3.1 %, reactions +17.0 %
      ! dilution_power: j at 0.25: size +0.0 %, error +0.0 %, reactions -0.2 %
      ! dilution_power: j at 1: size -2.7 %, error +1.3 %, reactions +2.9 %

      !> Another set fits the mean field. The price gives about the size of hand-made sets.
      type(role) :: mp2 = role(correlation=1, model_energy=0.01_dp, core=0.08_dp, price=1.1e-5_dp)
      ! correlation: mp2 at 0.7: size -0.5 %, error +15.6 %, reactions +41.8 %
      ! correlation: mp2 at 1.4: size +0.6 %, error -7.0 %, reactions +2.4 %
      ! model_energy: mp2 at 0.003: size -0.2 %, error -7.1 %, reactions +0.5 %
      ! model_energy: mp2 at 0.03: size +1.9 %, error -3.9 %, reactions +36.6 %
      ! core: mp2 at 0.03: size -0.2 %, error -4.1 %, reactions -0.2 %
      ! core: mp2 at 0.2: size +1.1 %, error +2.9 %, reactions +0.8 %
      ! price: mp2 at 7e-06: size +1.3 %, error +9.3 %, reactions +33.9 %
      ! price: mp2 at 1.7e-05: size -0.4 %, error +2.8 %, reactions -1.7 %
   end type preset_table

end module madf_preset_table
