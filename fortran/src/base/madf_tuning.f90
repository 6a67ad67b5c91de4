!> Every number of the optimised presets that was chosen by its results. None belongs to an element
!> or a basis. "python -m tools.refit" fits them on the training cases and rewrites this file.
module madf_tuning
   use madf_kinds, only: dp
   use madf_types, only: madf_fit, madf_j, madf_jk, madf_mp2, madf_tight
   implicit none
   private
   public :: tuning, role, role_of

   type :: tuning
      ! The model bonds

      !> Bond lengths over the sums of covalent radii. Errors grow as bonds shorten, so the short
      !> ones decide.
      real(dp) :: bond_stretch = 0.93_dp
      !> The same for two atoms that only touch, as in a dimer or across a bond angle
      real(dp) :: contact_stretch = 1.55_dp
      !> The multiple and the polar bond count this many times: they stand for atoms with several
      !> close neighbours.
      real(dp) :: short_bond_weight = 2.3_dp
      !> The largest atoms have more such neighbours still, so their exchange in those bonds counts
      !> 1 + this times. So does every atom's in the contact, of which a molecule has many.
      real(dp) :: crowding = 3.3_dp
      !> The smallest molecules have few electrons to spread their errors over. So the cation counts this
      !> many times over the atom's electrons, and so does the reserve of s functions in a contracted j.
      real(dp) :: few_electron_weight = 16.0_dp
      !> An ion's potential is deeper or shallower than the neutral molecule's by this share.
      real(dp) :: ion_binding = 0.6_dp
      !> The exponent of the partner's electron cloud over its most diffuse one. A wider cloud lets
      !> its potential reach further, and polarise the atom more.
      real(dp) :: partner_cloud = 0.55_dp
      !> The same for its most diffuse fitting function. The lower, the more the partner helps.
      real(dp) :: partner_reach = 2.8_dp
      !> The electronic temperature, which mixes in the configurations of other molecules. Levels
      !> split less in a longer bond, so it is this over the length, in atomic units.
      real(dp) :: smearing = 0.08_dp
      !> Added to the overlap of the partner's functions, so that no orbital is a large difference
      real(dp) :: overlap_guard = 0.008_dp
      !> An orbital this deep (hartree) counts half as valence and half as core.
      real(dp) :: core_depth = 1.4_dp
      !> The share of what the partner fits that counts as lost all the same: a real partner's set
      !> is not this one.
      real(dp) :: partner_distrust = 0.001_dp

      ! The weights of the energies

      !> The errors of the core and of the free atom's whole density nearly cancel in energy
      !> differences, and count this much.
      real(dp) :: core_weight = 0.08_dp
      !> The change of the density in a bond, beside exchange. Its errors are smoother.
      real(dp) :: coulomb_weight = 0.12_dp
      !> Exchange in j. One density for each bond is too few, and a set would follow them too closely.
      real(dp) :: exchange_weight_in_j = 0.16_dp
      !> The exchange-like half of MP2, whose amplitudes are estimated from occupancies
      real(dp) :: crossed_weight = 0.11_dp
      !> The paper's model energy, which holds every product on the atom, and so guards against
      !> what the model bonds lack
      real(dp) :: model_energy_weight = 0.01_dp

      ! Where a set stops

      !> The least gain (hartree) for which each preset takes a function
      real(dp) :: price_compact = 1.35e-5_dp
      real(dp) :: price_tight = 1.8e-6_dp
      real(dp) :: price_jk = 1.22e-5_dp
      real(dp) :: price_j = 2.06e-5_dp
      real(dp) :: price_mp2 = 1.1e-5_dp
      !> The factor on each for a contracted set, whose functions follow the model more closely
      real(dp) :: contracted_price = 0.66_dp
      !> A soft atom with N electrons buys a reserve of few functions, at a price that is lower by
      !> 1 + this / (N (2L + 1)^3).
      real(dp) :: soft_discount = 450.0_dp
      !> The price doubles at this many electrons, and grows with their cube. Errors are judged per
      !> electron, and a heavy atom's functions cost most time. tight and j take the root of that factor.
      real(dp) :: diluting_electrons = 27.0_dp
      !> A molecule's error over the mean of the model bonds, at most in nine cases of ten: in the
      !> Coulomb or exchange energy, and in MP2
      real(dp) :: mean_field_in_molecules = 0.65_dp
      real(dp) :: correlation_in_molecules = 0.42_dp
      !> Those hold near the limits. A molecule's error goes with this power of the model's, since
      !> real partners' sets grow and shrink with the atom's, and the model's do not.
      real(dp) :: error_power = 1.2_dp
      !> A preset's estimated errors are brought below this share of their limits, for the tenth case.
      real(dp) :: margin = 0.85_dp
      !> The primitives of a contracted set may leave this share of what its functions do.
      real(dp) :: primitive_share = 0.3_dp
   end type tuning

   !> What a preset minimises, and its price
   type :: role
      real(dp) :: coulomb = 0, exchange = 0, correlation = 0
      real(dp) :: density = 0, model_energy = 0, core = 0
      !> Of a function, and of one with a higher L than any product on the atom has
      real(dp) :: price = 0, high_price = 0
      !> The sets of the atom and its neighbours will fit no exchange.
      logical :: coulomb_only = .false.
   end type role

contains

   !> Any other preset is judged as compact is.
   pure function role_of(fit, numbers) result(this)
      type(madf_fit), intent(in) :: fit
      type(tuning), intent(in) :: numbers
      type(role) :: this
      real(dp) :: dilution, core

      dilution = 1 + ((fit%atom%number - fit%atom%core_electrons)/numbers%diluting_electrons)**3
      ! A heavy atom's set ends where its core's errors meet the limits, so those are not diluted.
      core = min(1.0_dp, dilution*numbers%core_weight)
      ! MP2's limit is half that of exchange, and it goes halfway to double weight.
      this = role(numbers%coulomb_weight, 1, sqrt(2.0_dp), numbers%core_weight, &
                  numbers%model_energy_weight, core, numbers%price_compact, numbers%price_compact)
      select case (fit%options%preset)
      case (madf_tight)
         ! Benchmarks want total energies and coupled cluster too, so these go halfway to full weight.
         this%core = sqrt(this%core)
         this%density = sqrt(this%density)
         this%model_energy = sqrt(this%model_energy)
         dilution = sqrt(dilution)
         this%price = numbers%price_tight
      case (madf_jk)
         this%correlation = 0
         this%price = numbers%price_jk
         this%high_price = numbers%price_jk
      case (madf_j)
         ! Its energy holds the core's density, and none of the core's products.
         ! No limit on the core's errors keeps a heavy atom's set large, so the price must.
         dilution = sqrt(dilution)
         this = role(1, numbers%exchange_weight_in_j, 0, numbers%core_weight, &
                     numbers%exchange_weight_in_j*numbers%model_energy_weight, 0, &
                     numbers%price_j, numbers%price_j, coulomb_only=.true.)
      case (madf_mp2)
         this = role(0, 0, 1, 0, numbers%model_energy_weight, core, numbers%price_mp2, numbers%price_mp2)
      case default
      end select
      this%price = dilution*this%price
      this%high_price = dilution*this%high_price
   end function role_of

end module madf_tuning
