!> A space that holds every fitting function of one L, with orthonormal coordinates.
!>
!> Gaussians whose exponents lie close enough span all those in between. Orthonormalised in the
!> Coulomb metric, they make a density a short vector and a fitting error a squared distance.
!> An error is then a sum of small squares, never the difference of two large energies.
module madf_fitting_space
   use madf_arrays, only: identity
   use madf_coulomb, only: metric
   use madf_kinds, only: dp
   use madf_lapack, only: cholesky, divide_by_transpose, times, transpose_times
   use madf_model_energy, only: potentials_of
   use madf_types, only: madf_orbitals
   implicit none
   private
   public :: fitting_space, make_space, space_for, space_potentials, gaussian_coordinates

   type :: fitting_space
      integer :: l = 0
      !> The range of ln(exponent) that it serves
      real(dp) :: lowest = 0, highest = 0
      real(dp), allocatable :: exponents(:)
      !> (Gaussian, orthonormal function)
      real(dp), allocatable :: functions(:, :)
      !> Otherwise the metric could not be factorised, and the space is of no use.
      logical :: regular = .false.
   end type fitting_space

   !> The spacing in ln(exponent) for L = 0. It leaves 5e-10 of a Gaussian outside the space, and the
   !> metric's least eigenvalue is about as large. One of higher L is narrower: L = 6 loses 2e-6.
   real(dp), parameter :: widest_spacing = 0.44_dp, narrowing = 0.035_dp
   !> Gaussians beyond each end of the range
   integer, parameter :: margin = 2

contains

   !> Wide enough for the products of a basis that reach L, and for those with a partner
   function space_for(orbitals, l) result(space)
      type(madf_orbitals), intent(in) :: orbitals(0:)
      integer, intent(in) :: l
      type(fitting_space) :: space
      real(dp), dimension(0:ubound(orbitals, 1)) :: least, most
      real(dp) :: tightest
      integer :: b

      least = [(minval(orbitals(b)%exponents), b=0, ubound(orbitals, 1))]
      most = [(maxval(orbitals(b)%exponents), b=0, ubound(orbitals, 1))]
      ! One factor of a product has at least half its L, and the product lies where that factor does.
      tightest = min(maxval(most), 5*maxval(most(min((l + 1)/2, ubound(most, 1)):)))
      space = make_space(l, log(min(minval(least), 0.2_dp)) - 1.5_dp, log(max(tightest, 1.0_dp)) + 2)
   end function space_for

   function make_space(l, lowest, highest) result(space)
      integer, intent(in) :: l
      real(dp), intent(in) :: lowest, highest
      type(fitting_space) :: space
      real(dp), allocatable :: lower(:, :)
      real(dp) :: spacing
      integer :: k

      space%l = l
      space%lowest = lowest
      space%highest = highest
      spacing = widest_spacing/sqrt(1 + 2*narrowing*l)
      allocate (space%exponents, source=exp(spacing*[(k, k=floor(lowest/spacing) - margin, &
                                                      ceiling(highest/spacing) + margin)]))
      lower = metric(l, space%exponents)
      call cholesky(lower, space%regular)
      space%functions = identity(size(space%exponents))
      call divide_by_transpose(space%functions, lower)
   end function make_space

   !> (point, coordinate): charges at the radii times these are a density's coordinates.
   function space_potentials(space, radii) result(potentials)
      type(fitting_space), intent(in) :: space
      real(dp), contiguous, intent(in) :: radii(:)
      real(dp) :: potentials(size(radii), size(space%exponents))

      potentials = times(potentials_of(space%l, space%exponents, radii), space%functions)
   end function space_potentials

   !> (coordinate, Gaussian), or with order 1 their derivatives in ln(exponent)
   function gaussian_coordinates(space, logs, order) result(coordinates)
      type(fitting_space), intent(in) :: space
      real(dp), intent(in) :: logs(:)
      integer, intent(in) :: order
      real(dp) :: coordinates(size(space%exponents), size(logs)), overlaps(size(space%exponents), size(logs))
      real(dp), dimension(size(space%exponents)) :: roots, inverse_sums, cosines
      real(dp) :: exponent, mu
      integer :: i, k

      ! With t = ln(exponent), (g|g') = sech((t - t')/2)^(2 mu).
      mu = space%l/2.0_dp + 0.25_dp
      roots = sqrt(space%exponents)
      do i = 1, size(logs)
         exponent = exp(logs(i))
         inverse_sums = 1/(exponent + space%exponents)
         cosines = 2*sqrt(exponent)*roots*inverse_sums
         overlaps(:, i) = sqrt(cosines)
         do k = 1, space%l
            overlaps(:, i) = overlaps(:, i)*cosines
         end do
         if (order == 1) overlaps(:, i) = mu*(space%exponents - exponent)*inverse_sums*overlaps(:, i)
      end do
      coordinates = transpose_times(space%functions, overlaps)
   end function gaussian_coordinates

end module madf_fitting_space
