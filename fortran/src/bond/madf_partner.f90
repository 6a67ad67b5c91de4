!> The other atom of a model diatomic on the grid: its potential, its basis and its fitting set.
module madf_partner
   use madf_axial_grid, only: legendre_functions, polar_rule, radial_rule
   use madf_bonds, only: pseudo_atom, tightest_exponent
   use madf_coulomb, only: metric
   use madf_kinds, only: dp, pi
   use madf_lapack, only: cholesky, divide_by_transpose
   use madf_special, only: half_gamma
   use madf_tuning, only: tuning
   implicit none
   private
   public :: placed_partner, place_partner, partner_functions, partner_fitting_functions
   public :: fitting_exponents

   !> Point values run over the polar angle first, and then over the radius.
   type :: placed_partner
      type(pseudo_atom) :: atom
      real(dp) :: length = 0
      !> From the partner: the distance of each point, and the cosine of its polar angle
      real(dp), allocatable :: distances(:), cosines(:)
      real(dp), allocatable :: weights(:)
      !> The shape of its potential, which is negative
      real(dp), allocatable :: well(:)
      !> (point, function): the radial parts of its orthonormal fitting functions and their potentials
      real(dp), allocatable :: densities(:, :), potentials(:, :)
      integer, allocatable :: fitting_l(:)
      !> The metric of its fitting functions could be factorised.
      logical :: regular = .true.
   end type placed_partner

contains

   function place_partner(atom, length, radial, polar, numbers) result(partner)
      type(pseudo_atom), intent(in) :: atom
      real(dp), intent(in) :: length
      type(radial_rule), intent(in) :: radial
      type(polar_rule), intent(in) :: polar
      type(tuning), intent(in) :: numbers
      type(placed_partner) :: partner
      integer :: g, n

      partner%atom = atom
      partner%length = length
      n = size(polar%cosines)
      allocate (partner%distances(n*size(radial%radii)))
      allocate (partner%cosines, partner%weights, mold=partner%distances)
      do g = 1, size(radial%radii)
         associate (r => radial%radii(g), distances => partner%distances((g - 1)*n + 1:g*n))
            distances = sqrt((r - length)**2 + 2*r*length*(1 - polar%cosines))
            partner%cosines((g - 1)*n + 1:g*n) = (r*polar%cosines - length)/distances
            partner%weights((g - 1)*n + 1:g*n) = radial%weights(g)*polar%weights
         end associate
      end do
      ! A cloud of electrons around a smeared nucleus
      partner%well = smeared_potential(numbers%partners%cloud_exponent*atom%element%exponent, &
                                       partner%distances) &
                     - smeared_potential(tightest_exponent(atom), partner%distances)
      call add_fitting_set(partner, fitting_exponents(atom, numbers))
   end function place_partner

   !> Of a unit Gaussian charge
   elemental real(dp) function smeared_potential(exponent, r) result(potential)
      real(dp), intent(in) :: exponent, r

      potential = 1/r
      if (exponent*r*r < 36) potential = erf(sqrt(exponent)*r)/r
   end function smeared_potential

   !> Even-tempered, up to a little beyond its tightest product. Each channel has the middle ones.
   pure function fitting_exponents(atom, numbers) result(exponents)
      type(pseudo_atom), intent(in) :: atom
      type(tuning), intent(in) :: numbers
      real(dp) :: exponents(max(numbers%partners%fitting_exponents, maxval(atom%fitting_shells)))
      integer :: k

      associate (least => numbers%partners%widest_fit*atom%element%exponent, &
                 most => numbers%partners%tightest_fit*tightest_exponent(atom), steps => size(exponents) - 1)
         exponents = least*(most/least)**([(k, k=0, steps)]/real(steps, dp))
      end associate
   end function fitting_exponents

   subroutine add_fitting_set(partner, exponents)
      type(placed_partner), intent(inout) :: partner
      real(dp), intent(in) :: exponents(:)
      real(dp), allocatable :: densities(:, :, :), potentials(:, :, :), lower(:, :)
      integer :: first, k, l, last, shell_count(0:3), top, used
      logical :: ok

      top = count(partner%atom%fitting_shells > 0) - 1
      shell_count = partner%atom%fitting_shells
      allocate (densities(size(partner%distances), size(exponents), 0:top))
      allocate (potentials, mold=densities)
      do k = 1, size(exponents)
         call gaussian_charges(exponents(k), partner%distances, densities(:, k, :), potentials(:, k, :))
      end do
      allocate (partner%fitting_l(0))
      do l = 0, top
         partner%fitting_l = [partner%fitting_l, spread(l, 1, shell_count(l))]
      end do
      allocate (partner%densities(size(partner%distances), size(partner%fitting_l)))
      allocate (partner%potentials, mold=partner%densities)
      used = 0
      do l = 0, top
         first = 1 + (size(exponents) - shell_count(l) + 1)/2
         last = first + shell_count(l) - 1
         lower = metric(l, exponents(first:last))
         call cholesky(lower, ok)
         partner%regular = partner%regular .and. ok
         call divide_by_transpose(densities(:, first:last, l), lower)
         call divide_by_transpose(potentials(:, first:last, l), lower)
         partner%densities(:, used + 1:used + shell_count(l)) = densities(:, first:last, l)
         partner%potentials(:, used + 1:used + shell_count(l)) = potentials(:, first:last, l)
         used = used + shell_count(l)
      end do
   end subroutine add_fitting_set

   !> The fitting functions of one exponent and each L, with unit Coulomb norm, and their potentials
   pure subroutine gaussian_charges(exponent, r, densities, potentials)
      real(dp), intent(in) :: exponent, r(:)
      real(dp), intent(out) :: densities(:, 0:), potentials(:, 0:)
      real(dp) :: scales(0:ubound(densities, 2)), boys(0:ubound(densities, 2)), x, gaussian, power, term
      integer :: g, j, l, top

      top = ubound(densities, 2)
      scales = [(sqrt(2*(2*l + 1)*sqrt(2*exponent)/half_gamma(2*l + 3)), l=0, top)]
      do g = 1, size(r)
         x = exponent*r(g)**2
         gaussian = 0
         if (x < 36) gaussian = exp(-x)
         if (x > 0.5_dp) then
            boys(0) = sqrt(pi/exponent)/2*smeared_potential(exponent, r(g))
            do l = 1, top
               boys(l) = ((2*l - 1)*boys(l - 1) - gaussian)*(0.5_dp/x)
            end do
         else  ! where the upward recursion would cancel
            term = gaussian/(2*top + 1)
            boys(top) = term
            do j = 1, 12
               term = term*x/(top + j + 0.5_dp)
               boys(top) = boys(top) + term
            end do
            do l = top, 1, -1
               boys(l - 1) = (2*x*boys(l) + gaussian)/(2*l - 1)
            end do
         end if
         power = 1
         do l = 0, top
            densities(g, l) = scales(l)*power*exponent*gaussian
            potentials(g, l) = scales(l)*power*boys(l)
            power = power*sqrt(2*exponent)*r(g)
         end do
      end do
   end subroutine gaussian_charges

   !> The fitting functions of one M: their charges at the points, and their potentials there
   pure subroutine partner_fitting_functions(partner, m, charges, potentials)
      type(placed_partner), intent(in) :: partner
      integer, intent(in) :: m
      real(dp), allocatable, intent(out) :: charges(:, :), potentials(:, :)
      real(dp) :: angular(size(partner%cosines), m:maxval(partner%fitting_l))
      integer :: k, skipped

      angular = legendre_functions(m, maxval(partner%fitting_l), partner%cosines)
      skipped = count(partner%fitting_l < m)
      allocate (charges(size(angular, 1), size(partner%fitting_l) - skipped))
      allocate (potentials, mold=charges)
      do k = skipped + 1, size(partner%fitting_l)
         charges(:, k - skipped) = partner%densities(:, k)*angular(:, partner%fitting_l(k))*partner%weights
         potentials(:, k - skipped) = partner%potentials(:, k)*angular(:, partner%fitting_l(k))
      end do
   end subroutine partner_fitting_functions

   !> The normalised orbital functions of one m times the roots of the weights, and the same after
   !> the kinetic operator
   pure subroutine partner_functions(partner, m, values, kinetic)
      type(placed_partner), intent(in) :: partner
      integer, intent(in) :: m
      real(dp), allocatable, intent(out) :: values(:, :), kinetic(:, :)
      real(dp) :: angular(size(partner%cosines), m:partner%atom%element%valence_l + 1), a, norm
      integer :: g, k, l, n, split, top

      split = size(partner%atom%valence_exponents)
      top = partner%atom%element%valence_l + 1
      angular = legendre_functions(m, top, partner%cosines)
      allocate (values(size(angular, 1), max(0, split*(top - m) + 1)), source=0.0_dp)
      allocate (kinetic, mold=values)
      n = 0
      do l = m, top
         do k = 1, merge(1, split, l == top)
            n = n + 1
            a = merge(partner%atom%polarization_exponent, partner%atom%valence_exponents(k), l == top)
            norm = sqrt(2*(2*a)**(l + 1.5_dp)/half_gamma(2*l + 3))
            associate (r => partner%distances)
               do g = 1, size(r)
                  if (a*r(g)**2 > 30) cycle
                  values(g, n) = norm*r(g)**l*exp(-a*r(g)**2)*angular(g, l)*sqrt(partner%weights(g))
               end do
               kinetic(:, n) = values(:, n)*a*(2*l + 3 - 2*a*r**2)
            end associate
         end do
      end do
   end subroutine partner_functions

end module madf_partner
