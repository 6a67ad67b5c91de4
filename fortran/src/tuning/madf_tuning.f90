!> This folder has every number that shapes a set and was chosen by its results. They were found by ad hoc
!> searches and by scans of one number at a time, and are no optimum: docs/presets.md says on which cases.
!> The paper's own constants, tolerances, the sizes of grids and the criteria for warnings stand where
!> they are used.
!>
!> Above each number stands its reason, and below it its evidence: the presets that were tried, and what a
!> lower and a higher value do to their size and error. "python -m tools.evidence" writes those lines.
module madf_tuning
   use madf_completion_tuning, only: completion_tuning, polarization_tuning
   use madf_contraction_table, only: contraction_costs, contraction_table
   use madf_kinds, only: dp
   use madf_partner_table, only: partner_table
   use madf_preset_table, only: preset_table, role
   use madf_types, only: madf_fit, madf_j, madf_jk, madf_mp2, madf_tight
   implicit none
   private
   public :: tuning, role, role_of

   type :: tuning
      type(partner_table) :: partners = partner_table()
      type(preset_table) :: presets = preset_table()
      type(contraction_table) :: contraction = contraction_table()
      type(completion_tuning) :: completion = completion_tuning()
      type(polarization_tuning) :: polarization = polarization_tuning()

      ! The model bonds

      !> The lengths of single bonds over the sums of covalent radii. Errors grow as bonds shorten, so
      !> the short ones decide.
      real(dp) :: bond_stretch = 0.93_dp
      ! jk, j, mp2 at 0.85: size +0.3 %, error -3.1 %, reactions +3.2 %
      ! jk, j, mp2 at 1.01: size +0.4 %, error -2.1 %, reactions +1.2 %
      !> The same for two atoms that only touch, as in a dimer or across a bond angle
      real(dp) :: contact_stretch = 1.55_dp
      ! jk, j, mp2 at 1.35: size +0.3 %, error -1.8 %, reactions -7.8 %
      ! jk, j, mp2 at 1.8: size +0.0 %, error +0.0 %, reactions +1.2 %
      !> The same for the cation, which has fewer electrons to bind it: halfway between those two
      real(dp) :: cation_stretch = sqrt(0.93_dp*1.55_dp)
      ! jk, j, mp2 at 1: size -0.2 %, error +2.3 %, reactions +0.9 %
      ! jk, j, mp2 at 1.4: size +0.1 %, error -1.1 %, reactions +1.2 %
      !> The multiple and the polar bond count this many times: they stand for atoms with several
      !> close neighbours.
      real(dp) :: short_bond_weight = 2.3_dp
      ! jk, j, mp2 at 1.2: size -0.6 %, error +1.3 %, reactions +17.6 %
      ! jk, j, mp2 at 4.6: size +1.7 %, error -3.5 %, reactions -14.7 %
      !> The largest atoms have more such neighbours still, so their exchange in those bonds counts
      !> 1 + this times.
      real(dp) :: crowding = 3.3_dp
      ! jk, j at 1.5: size -1.5 %, error -5.9 %, reactions +9.1 %
      ! jk, j at 7: size +4.2 %, error -6.7 %, reactions -12.8 %
      !> Exchange counts this many times in the contact, of which a molecule has many; but not in j.
      real(dp) :: contact_exchange = 4.3_dp
      ! jk at 2: size +0.0 %, error -4.0 %, reactions +1.1 %
      ! jk at 9: size +9.3 %, error -4.3 %, reactions -15.8 %
      !> The cation counts this many times over the atom's electrons, as the smallest molecules have few
      !> to spread their errors over.
      real(dp) :: cation_weight = 16.0_dp
      ! jk, j, mp2 at 8: size -0.4 %, error +1.1 %, reactions +0.4 %
      ! jk, j, mp2 at 32: size +2.9 %, error -7.2 %, reactions -0.8 %
      !> An atom's softness is its covalent radius over lithium's to this power, and at most 1: its volume.
      real(dp) :: softness_power = 3.0_dp
      ! jk, j, mp2 at 2: size +2.3 %, error -5.0 %, reactions -14.7 %
      ! jk, j, mp2 at 4: size -0.5 %, error -4.2 %, reactions +2.6 %
      !> The anion's potential is shallower than the neutral molecule's by this share, so that it swells.
      real(dp) :: anion_loosening = 0.6_dp
      ! jk, j, mp2 at 0.4: size -0.7 %, error +0.4 %, reactions +1.4 %
      ! jk, j, mp2 at 0.8: size +1.5 %, error -8.7 %, reactions -18.1 %
      !> The cation's is deeper by this share, so that it shrinks.
      real(dp) :: cation_tightening = 0.6_dp
      ! jk, j, mp2 at 0.3: size -0.2 %, error +2.2 %, reactions +0.8 %
      ! jk, j, mp2 at 1: size +0.4 %, error +1.1 %, reactions -4.1 %
      !> The electronic temperature, which mixes in the configurations of other molecules. Levels
      !> split less in a longer bond, so it is this over the length, in atomic units.
      real(dp) :: smearing = 0.08_dp
      ! jk, j, mp2 at 0.04: size +1.1 %, error -9.0 %, reactions -25.0 %
      ! jk, j, mp2 at 0.16: size +1.6 %, error +10.2 %, reactions +16.7 %
      !> Added to the overlap of the partner's functions, so that no orbital is a large difference
      real(dp) :: overlap_guard = 0.008_dp
      ! jk, j, mp2 at 0.003: size -1.0 %, error +4.2 %, reactions +2.3 %
      ! jk, j, mp2 at 0.02: size +1.1 %, error +2.8 %, reactions +12.9 %
      !> What those functions add to the atom's, if it is next to nothing, gets this level (hartree).
      real(dp) :: dependent_level = 3.0_dp
      ! jk, j, mp2 at 1.5: size -0.9 %, error +3.9 %, reactions +10.9 %
      ! jk, j, mp2 at 6: size +0.7 %, error +1.9 %, reactions +12.0 %
      !> Local exchange makes the gaps of MP2 too small by about the repulsion of two electrons in the
      !> bond: this over its length.
      real(dp) :: gap_shift = 1.0_dp
      ! mp2 at 0.5: size +3.4 %, error -19.8 %, reactions -44.9 %
      ! mp2 at 2: size -3.1 %, error +15.3 %, reactions +44.0 %

      ! The core and the free atom

      !> An orbital this deep (hartree) counts half as valence and half as core.
      real(dp) :: core_depth = 1.4_dp
      ! jk, j, mp2 at 0.9: size -3.0 %, error +4.8 %, reactions +15.7 %
      ! jk, j, mp2 at 2.1: size +2.4 %, error -10.9 %, reactions -22.0 %
      !> The factor on that in the cation, whose valence lies deeper
      real(dp) :: cation_core_depth = 1.6_dp
      ! jk, j, mp2 at 1: size -0.1 %, error +0.8 %, reactions -0.3 %
      ! jk, j, mp2 at 2.5: size +0.3 %, error -0.6 %, reactions +0.3 %
      !> Deeper down, the valence share falls with this power of the level, so that a semicore keeps some.
      real(dp) :: core_sharpness = 4.0_dp
      ! jk, j, mp2 at 2: size -0.1 %, error +0.5 %, reactions +15.8 %
      ! jk, j, mp2 at 8: size +0.7 %, error -8.6 %, reactions -22.5 %
      !> The weight of the exchange in the free atom's valence shell, in case no model bond keeps it filled
      real(dp) :: free_valence_weight = 0.08_dp
      ! jk, j at 0.02: size -0.8 %, error -0.1 %, reactions -1.6 %
      ! jk, j at 0.3: size +0.8 %, error -1.5 %, reactions +1.5 %
      !> The share of the atom without relativity in the free atom's exchange, as a calculation may have none
      real(dp) :: plain_share = 0.5_dp
      ! jk, j at 0.1: size +0.0 %, error +0.0 %, reactions +0.0 %
      ! jk, j at 0.9: size +0.0 %, error +0.0 %, reactions +0.0 %
      !> A relativistic basis meets only Hamiltonians near the model's, so there its density counts less.
      real(dp) :: relativistic_doubt = 0.08_dp
      ! jk, j at 0.01: size +0.0 %, error +0.0 %, reactions +0.0 %
      ! jk, j at 0.6: size +0.0 %, error +0.0 %, reactions +0.0 %
      !> The exchange-like half of MP2, whose amplitudes are estimated from occupancies
      real(dp) :: crossed_weight = 0.11_dp
      ! mp2 at 0.05: size -0.4 %, error -0.4 %, reactions -0.3 %
      ! mp2 at 0.22: size +4.5 %, error -25.1 %, reactions -46.0 %
      !> The factor on it for a core orbital, whose errors nearly cancel in energy differences
      real(dp) :: crossed_core = sqrt(0.08_dp)
      ! mp2 at 0.08: size +0.1 %, error +2.8 %, reactions +0.7 %
      ! mp2 at 1: size +3.0 %, error -14.7 %, reactions -2.4 %

      ! The partner's part

      !> The share of what the partner fits that counts as lost all the same: a real partner's set
      !> is not this one.
      real(dp) :: partner_distrust = 0.001_dp
      ! jk, j, mp2 at 0.0003: size +0.0 %, error -0.5 %, reactions -1.5 %
      ! jk, j, mp2 at 0.003: size +1.4 %, error -0.9 %, reactions -4.6 %
      !> The densities are divided at this share of the price: about what a set leaves of the first
      !> direction that it lacks.
      real(dp) :: sharing_price = 0.5_dp
      ! jk, j, mp2 at 0.25: size +2.3 %, error -3.3 %, reactions -13.8 %
      ! jk, j, mp2 at 1: size -0.3 %, error +0.7 %, reactions +20.1 %
      !> The factor on that in the first round. A high price lets the partner take what lies around it.
      real(dp) :: first_round = 30.0_dp
      ! jk, j, mp2 at 3: size +0.2 %, error -0.4 %, reactions -6.9 %
      ! jk, j, mp2 at 300: size +0.6 %, error +0.9 %, reactions -1.4 %
      !> The same in the second, on the way down
      real(dp) :: second_round = 3.0_dp
      ! jk, j, mp2 at 1: size +0.2 %, error -0.3 %, reactions -6.5 %
      ! jk, j, mp2 at 30: size +0.6 %, error -1.2 %, reactions -0.3 %
      !> Between the prices at which the densities are divided anew. A lower ratio follows the set more
      !> closely, and takes more time.
      real(dp) :: stage_ratio = 3.0_dp
      ! jk error=2, j error=2 at 2: size -0.9 %, error -0.5 %, reactions -2.4 %
      ! jk error=2, j error=2 at 6: size -2.7 %, error +2.2 %, reactions -0.4 %

      ! Where a set stops

      !> The least ratio of neighbouring exponents, which keeps the metric regular: the default zeta
      real(dp) :: least_ratio = 1.3_dp
      ! jk, tight at 1.15: size +0.0 %, error +0.0 %, reactions +0.0 %
      ! jk, tight at 1.7: size -0.7 %, error +3.2 %, reactions +4.0 %
      !> An atom with N electrons has the dilution 1 + (N/this)^dilution_growth, which raises its price
      !> and its core's weight. Errors are judged per electron, and a heavy atom's functions cost most time.
      real(dp) :: diluting_electrons = 27.0_dp
      ! jk, j, mp2 at 18: size -1.4 %, error -1.5 %, reactions +5.4 %
      ! jk, j, mp2 at 40: size +0.7 %, error +0.0 %, reactions -10.6 %
      !> Steep, so that the first two rows hardly feel it
      real(dp) :: dilution_growth = 3.0_dp
      ! jk, j, mp2 at 2: size -0.1 %, error -0.8 %, reactions +0.4 %
      ! jk, j, mp2 at 4: size +0.0 %, error +0.2 %, reactions +0.0 %
      !> A soft atom's orbitals change more between molecules than the model bonds show. So with N
      !> electrons its price is lower by 1 + this softness^discount_softness / (N (2L + 1)^discount_decay).
      real(dp) :: soft_discount = 450.0_dp
      ! jk, j, mp2 at 150: size -0.3 %, error -0.6 %, reactions +0.8 %
      ! jk, j, mp2 at 1350: size +1.8 %, error -8.3 %, reactions -3.6 %
      !> High enough to leave out the small atoms of organic molecules
      real(dp) :: discount_softness = 2.0_dp
      ! jk, j, mp2 at 1: size +2.6 %, error -3.4 %, reactions -3.8 %
      ! jk, j, mp2 at 3: size -0.3 %, error -1.0 %, reactions -0.2 %
      !> High enough to leave out all but the cheap s and p shells
      real(dp) :: discount_decay = 3.0_dp
      ! jk, j, mp2 at 2: size +1.8 %, error -6.8 %, reactions -9.5 %
      ! jk, j, mp2 at 4: size -0.1 %, error +0.0 %, reactions +0.5 %
      !> A preset's estimated errors are brought below this share of their limits, for the tenth case.
      real(dp) :: margin = 0.85_dp
      ! jk, j, mp2 at 0.5: size +10.6 %, error -41.1 %, reactions -30.6 %
      ! jk, j, mp2 at 1.4: size -2.8 %, error +21.7 %, reactions +15.3 %
      !> So many steps of a channel are judged together, as a shell may gain little until the next joins it.
      integer :: lookahead = 2
      ! jk, mp2, jk contracted at 1: size +0.0 %, error +0.6 %, reactions -0.1 %
      ! jk, mp2, jk contracted at 3: size +0.0 %, error -0.6 %, reactions +0.0 %
      !> An aim is given up once the channels that can grow hold less than this share of the error: under
      !> a low lmax, the others would else grow without end.
      real(dp) :: hopeless = 0.1_dp
      ! jk lmax=2, mp2 lmax=2 at 0.01: size +20.4 %, error -0.6 %, reactions -5.7 %
      ! jk lmax=2, mp2 lmax=2 at 0.4: size -1.6 %, error +0.0 %, reactions +0.7 %

      ! The expected errors

      !> A molecule's error over the mean of the model bonds, at most in nine cases of ten: in exchange
      real(dp) :: mean_field_in_molecules = 0.65_dp
      ! jk error=5, j error=5 at 0.4: size -11.5 %, error +43.7 %, reactions +79.5 %
      ! jk error=5, j error=5 at 1: size +8.3 %, error -44.8 %, reactions -5.8 %
      !> The same in MP2
      real(dp) :: correlation_in_molecules = 0.42_dp
      ! mp2 at 0.28: size -4.9 %, error +28.8 %, reactions +49.7 %
      ! mp2 at 0.63: size +6.9 %, error -18.2 %, reactions -40.8 %
      !> The Coulomb energy's is this much larger than the first, as no error of the exchange cancels it.
      real(dp) :: coulomb_excess = 1.5_dp
      ! j error=5 at 1: size -11.4 %, error +61.2 %, reactions +147.9 %
      ! j error=5 at 2.2: size +12.3 %, error -52.5 %, reactions +5.8 %
      !> Those hold at this share of the limits, where the presets' sets end.
      real(dp) :: calibrated_at = 0.85_dp
      ! jk error=2, j error=2 at 0.2: size +9.5 %, error -23.2 %, reactions -22.4 %
      ! jk error=2, j error=2 at 3: size -10.2 %, error +36.7 %, reactions +39.6 %
      !> Elsewhere a molecule's error goes with this power of the model's, since real partners' sets
      !> grow and shrink with the atom's, and the model's do not.
      real(dp) :: error_power = 1.2_dp
      ! jk error=2, j error=2 at 1: size +13.9 %, error -26.9 %, reactions -34.6 %
      ! jk error=2, j error=2 at 1.4: size -11.3 %, error +42.6 %, reactions +42.6 %
   end type tuning

contains

   !> The preset's row of the table, for this atom. Any other preset is judged as compact is.
   pure function role_of(fit, numbers) result(this)
      type(madf_fit), intent(in) :: fit
      type(tuning), intent(in) :: numbers
      type(role) :: this
      type(contraction_costs) :: costs
      real(dp) :: dilution

      select case (fit%options%preset)
      case (madf_tight)
         this = numbers%presets%tight
         costs = numbers%contraction%tight
      case (madf_jk)
         this = numbers%presets%jk
         costs = numbers%contraction%jk
      case (madf_j)
         this = numbers%presets%j
         costs = numbers%contraction%j
      case (madf_mp2)
         this = numbers%presets%mp2
         costs = numbers%contraction%mp2
      case default
         this = numbers%presets%compact
         costs = numbers%contraction%compact
      end select
      dilution = 1 + ((fit%atom%number - fit%atom%core_electrons)/numbers%diluting_electrons) &
                 **numbers%dilution_growth
      if (fit%options%contract) this%dilution_power = costs%power_factor*this%dilution_power
      this%price = dilution**this%dilution_power*this%price
      ! A heavy atom's set ends where its core's errors meet the limits, so those are not diluted.
      this%core = min(1.0_dp, dilution*this%core)**this%core_power
      if (fit%options%contract) then
         this%price = costs%price_factor*this%price
         this%core = max(this%core, costs%least_core)
         this%s_discount = costs%s_discount
         this%core_swelling = costs%core_swelling
         this%primitive_cost = costs%primitive/dilution**numbers%contraction%undiluted
      end if
   end function role_of

end module madf_tuning
