!> The BLAS and LAPACK routines that madf_lapack calls.
module madf_lapack_interfaces
   use madf_kinds, only: dp
   use madf_lapack_kind, only: li => lapack_int
   implicit none
   private
   public :: dgemm, dgemv, dgeqr2, dorg2r, dpotrf, dpstrf, dsyevd, dtrsm

   interface
      subroutine dgemm(transa, transb, m, n, k, alpha, a, lda, b, ldb, beta, c, ldc)
         import :: dp, li
         implicit none
         character, intent(in) :: transa, transb
         integer(li), intent(in) :: m, n, k, lda, ldb, ldc
         real(dp), intent(in) :: alpha, beta, a(lda, *), b(ldb, *)
         real(dp), intent(inout) :: c(ldc, *)
      end subroutine dgemm
      subroutine dgemv(trans, m, n, alpha, a, lda, x, incx, beta, y, incy)
         import :: dp, li
         implicit none
         character, intent(in) :: trans
         integer(li), intent(in) :: m, n, lda, incx, incy
         real(dp), intent(in) :: alpha, beta, a(lda, *), x(*)
         real(dp), intent(inout) :: y(*)
      end subroutine dgemv
      subroutine dtrsm(side, uplo, transa, diag, m, n, alpha, a, lda, b, ldb)
         import :: dp, li
         implicit none
         character, intent(in) :: side, uplo, transa, diag
         integer(li), intent(in) :: m, n, lda, ldb
         real(dp), intent(in) :: alpha, a(lda, *)
         real(dp), intent(inout) :: b(ldb, *)
      end subroutine dtrsm
      subroutine dsyevd(jobz, uplo, n, a, lda, w, work, lwork, iwork, liwork, info)
         import :: dp, li
         implicit none
         character, intent(in) :: jobz, uplo
         integer(li), intent(in) :: n, lda, lwork, liwork
         real(dp), intent(inout) :: a(lda, *)
         real(dp), intent(out) :: w(*), work(*)
         integer(li), intent(out) :: iwork(*), info
      end subroutine dsyevd
      subroutine dpotrf(uplo, n, a, lda, info)
         import :: dp, li
         implicit none
         character, intent(in) :: uplo
         integer(li), intent(in) :: n, lda
         real(dp), intent(inout) :: a(lda, *)
         integer(li), intent(out) :: info
      end subroutine dpotrf
      subroutine dpstrf(uplo, n, a, lda, piv, rank, tol, work, info)
         import :: dp, li
         implicit none
         character, intent(in) :: uplo
         integer(li), intent(in) :: n, lda
         real(dp), intent(inout) :: a(lda, *)
         integer(li), intent(out) :: piv(*), rank, info
         real(dp), intent(in) :: tol
         real(dp), intent(out) :: work(*)
      end subroutine dpstrf
      subroutine dgeqr2(m, n, a, lda, tau, work, info)
         import :: dp, li
         implicit none
         integer(li), intent(in) :: m, n, lda
         real(dp), intent(inout) :: a(lda, *)
         real(dp), intent(out) :: tau(*), work(*)
         integer(li), intent(out) :: info
      end subroutine dgeqr2
      subroutine dorg2r(m, n, k, a, lda, tau, work, info)
         import :: dp, li
         implicit none
         integer(li), intent(in) :: m, n, k, lda
         real(dp), intent(inout) :: a(lda, *)
         real(dp), intent(in) :: tau(*)
         real(dp), intent(out) :: work(*)
         integer(li), intent(out) :: info
      end subroutine dorg2r
   end interface

end module madf_lapack_interfaces
