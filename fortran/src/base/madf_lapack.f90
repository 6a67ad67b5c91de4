!> Dense linear algebra. No other module calls BLAS or LAPACK.
!> A BLAS stops the program on a leading dimension of 0, so empty arrays never reach it.
module madf_lapack
   use madf_kinds, only: dp
   use madf_lapack_interfaces, only: dgemm, dgemv, dgeqr2, dorg2r, dpotrf, dpstrf, dsyevd, dtrsm
   use madf_lapack_kind, only: li => lapack_int
   implicit none
   private
   public :: times, transpose_times, times_transpose, congruence
   public :: diagonalize, cholesky, pivoted_cholesky, divide_by_transpose, orthonormalize
   public :: diagonalize_pair, solve_positive, narrow_factor

contains

   !> a b
   function times(a, b) result(c)
      real(dp), intent(in) :: a(:, :), b(:, :)
      real(dp) :: c(size(a, 1), size(b, 2))

      call multiply("N", "N", a, b, size(a, 2, li), c)
   end function times

   !> a^T b
   function transpose_times(a, b) result(c)
      real(dp), intent(in) :: a(:, :), b(:, :)
      real(dp) :: c(size(a, 2), size(b, 2))

      call multiply("T", "N", a, b, size(a, 1, li), c)
   end function transpose_times

   !> a b^T
   function times_transpose(a, b) result(c)
      real(dp), intent(in) :: a(:, :), b(:, :)
      real(dp) :: c(size(a, 1), size(b, 1))

      call multiply("N", "T", a, b, size(a, 2, li), c)
   end function times_transpose

   !> x^T a x: the matrix a in the basis x
   function congruence(a, x) result(c)
      real(dp), intent(in) :: a(:, :), x(:, :)
      real(dp) :: c(size(x, 2), size(x, 2))

      c = transpose_times(x, times(a, x))
   end function congruence

   !> It copies a section itself, or a debug build would warn of the compiler's temporary.
   recursive subroutine multiply(transa, transb, a, b, inner, c)
      character, intent(in) :: transa, transb
      real(dp), intent(in) :: a(:, :), b(:, :)
      integer(li), intent(in) :: inner
      real(dp), intent(out) :: c(:, :)
      real(dp), allocatable :: copy(:, :)

      if (size(c) == 0 .or. inner == 0) then
         c = 0
      else if (.not. is_contiguous(a)) then
         allocate (copy, source=a)
         call multiply(transa, transb, copy, b, inner, c)
      else if (.not. is_contiguous(b)) then
         allocate (copy, source=b)
         call multiply(transa, transb, a, copy, inner, c)
      else if (size(c, 2) == 1) then  ! dgemm would first copy all of a
         call dgemv(transa, size(a, 1, li), size(a, 2, li), 1.0_dp, a, size(a, 1, li), b, 1_li, &
                    0.0_dp, c, 1_li)
      else
         call dgemm(transa, transb, size(c, 1, li), size(c, 2, li), inner, 1.0_dp, &
                    a, size(a, 1, li), b, size(b, 1, li), 0.0_dp, c, size(c, 1, li))
      end if
   end subroutine multiply

   !> Replace a symmetric matrix by its eigenvectors. The eigenvalues ascend.
   subroutine diagonalize(a, eigenvalues, ok)
      real(dp), intent(inout) :: a(:, :)
      real(dp), allocatable, intent(out) :: eigenvalues(:)
      logical, intent(out) :: ok
      real(dp), allocatable :: work(:)
      integer(li), allocatable :: iwork(:)
      integer(li) :: n, info

      n = size(a, 1, li)
      allocate (eigenvalues(n), work(2*n*n + 70*n + 1), iwork(5*n + 3))
      info = 0
      if (n > 0) call dsyevd("V", "L", n, a, n, eigenvalues, work, size(work, kind=li), &
                             iwork, size(iwork, kind=li), info)
      ok = info == 0
   end subroutine diagonalize

   !> Replace h by the solutions of h c = e s c, with c^T s c = 1. Only lower triangles are read.
   subroutine diagonalize_pair(h, s, eigenvalues, ok)
      real(dp), intent(inout) :: h(:, :), s(:, :)
      real(dp), allocatable, intent(out) :: eigenvalues(:)
      logical, intent(out) :: ok
      integer(li) :: n
      integer :: j

      n = size(h, 1, li)
      allocate (eigenvalues(n), source=0.0_dp)
      call cholesky(s, ok)
      if (.not. ok .or. n == 0) return
      do j = 1, size(h, 2)
         h(j, j + 1:) = h(j + 1:, j)
      end do
      call divide_by_transpose(h, s)
      call dtrsm("L", "L", "N", "N", n, n, 1.0_dp, s, n, h, n)
      call diagonalize(h, eigenvalues, ok)
      call dtrsm("L", "L", "T", "N", n, n, 1.0_dp, s, n, h, n)
   end subroutine diagonalize_pair

   !> a^-1 b, or 0 if a is not positive definite
   function solve_positive(a, b) result(x)
      real(dp), intent(in) :: a(:, :), b(:, :)
      real(dp), allocatable :: x(:, :), lower(:, :)
      integer(li) :: n
      logical :: ok

      allocate (lower, source=a)
      allocate (x, source=b)
      call cholesky(lower, ok)
      if (.not. ok) x = 0
      if (.not. ok .or. size(x) == 0) return
      n = size(a, 1, li)
      call dtrsm("L", "L", "N", "N", n, size(x, 2, li), 1.0_dp, lower, n, x, n)
      call dtrsm("L", "L", "T", "N", n, size(x, 2, li), 1.0_dp, lower, n, x, n)
   end function solve_positive

   !> f with f f^T = a a^T and no more columns than rows. A QR factorisation keeps the small
   !> directions, which forming a a^T would lose.
   function narrow_factor(a) result(f)
      real(dp), intent(in) :: a(:, :)
      !> Columns that are taken in at a time, so that they stay in the processor's cache
      integer, parameter :: batch = 512
      real(dp), allocatable :: f(:, :), rows(:, :)
      real(dp) :: tau(size(a, 1)), work(size(a, 1))
      integer(li) :: info
      integer :: first, more, n

      n = size(a, 1)
      f = a(:, :min(n, size(a, 2)))
      allocate (rows(n + batch, n))
      do first = n + 1, size(a, 2), batch
         more = min(batch, size(a, 2) - first + 1)
         rows(:n, :) = transpose(f)
         rows(n + 1:n + more, :) = transpose(a(:, first:first + more - 1))
         call dgeqr2(int(n + more, li), int(n, li), rows, size(rows, 1, li), tau, work, info)
         f = transpose(rows(:n, :))
         call clear_upper_triangle(f)
      end do
   end function narrow_factor

   !> Replace a positive definite matrix by L, where a = L L^T.
   subroutine cholesky(a, ok)
      real(dp), intent(inout) :: a(:, :)
      logical, intent(out) :: ok
      integer(li) :: n, info

      n = size(a, 1, li)
      info = 0
      if (n > 0) call dpotrf("L", n, a, n, info)
      ok = info == 0
      call clear_upper_triangle(a)
   end subroutine cholesky

   !> The rows of a that are independent beyond a tolerance, and L with a(rows, rows) = L L^T
   subroutine pivoted_cholesky(a, tolerance, rows, factor)
      real(dp), intent(in) :: a(:, :), tolerance
      integer, allocatable, intent(out) :: rows(:)
      real(dp), allocatable, intent(out) :: factor(:, :)
      real(dp), allocatable :: copy(:, :)
      real(dp) :: work(2*size(a, 1))
      integer(li) :: n, pivots(size(a, 1)), rank, info

      n = size(a, 1, li)
      allocate (copy, source=a)
      rank = 0
      if (n > 0) call dpstrf("L", n, copy, n, pivots, rank, tolerance, work, info)
      rows = int(pivots(:rank))
      factor = copy(:rank, :rank)
      call clear_upper_triangle(factor)
   end subroutine pivoted_cholesky

   !> Replace b by b L^-T. If L L^T is the metric of b's columns, they become orthonormal.
   subroutine divide_by_transpose(b, lower)
      real(dp), intent(inout) :: b(:, :)
      real(dp), intent(in) :: lower(:, :)

      if (size(b) == 0) return
      call dtrsm("R", "L", "T", "N", size(b, 1, li), size(b, 2, li), 1.0_dp, &
                 lower, size(lower, 1, li), b, size(b, 1, li))
   end subroutine divide_by_transpose

   !> Orthonormalise the columns of a square matrix in order, by Householder reflections.
   subroutine orthonormalize(a)
      real(dp), intent(inout) :: a(:, :)
      real(dp) :: tau(size(a, 1)), work(size(a, 1))
      integer(li) :: n, info

      n = size(a, 1, li)
      if (n == 0) return
      call dgeqr2(n, n, a, n, tau, work, info)
      call dorg2r(n, n, n, a, n, tau, work, info)
   end subroutine orthonormalize

   pure subroutine clear_upper_triangle(a)
      real(dp), intent(inout) :: a(:, :)
      integer :: j

      do j = 2, size(a, 2)
         a(:j - 1, j) = 0
      end do
   end subroutine clear_upper_triangle

end module madf_lapack
