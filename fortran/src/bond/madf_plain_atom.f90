!> The model atom as the plainest calculation would find it: without relativity, and without a
!> polarisation shell that madf has added. A set that follows the core closely must fit both atoms.
module madf_plain_atom
   use madf_hamiltonian, only: relativistic_correction
   use madf_kinds, only: dp
   use madf_lapack, only: diagonalize, times
   use madf_types, only: madf_atom, madf_orbitals
   implicit none
   private
   public :: find_plain_orbitals

   !> Lifts an added shell out of the occupied orbitals' reach (hartree)
   real(dp), parameter :: exclusion = 1.0e3_dp

contains

   !> In the model atom's own field, and with its occupancies
   subroutine find_plain_orbitals(atom, plain, ok)
      type(madf_atom), intent(in) :: atom
      type(madf_orbitals), intent(out) :: plain(0:ubound(atom%orbitals, 1))
      logical, intent(out) :: ok
      real(dp), allocatable :: fock(:, :)
      integer :: i, l, n

      plain = atom%orbitals
      ok = .true.
      do l = 0, ubound(plain, 1)
         if (all(plain(l)%mean_field_occupancies <= 0)) cycle
         n = size(plain(l)%energies)
         fock = reshape([real(dp) ::], [n, n], pad=[0.0_dp])
         if (.not. atom%has_potential) call relativistic_correction(int(atom%number), l, plain(l), fock, ok)
         if (.not. ok) return
         fock = -fock
         do i = 1, n
            fock(i, i) = fock(i, i) + plain(l)%energies(i)
         end do
         if (l == atom%polarization_l) then
            i = minloc(abs(plain(l)%exponents - atom%polarization_exponent), 1)
            associate (added => plain(l)%coefficients(i, :))
               fock = fock + exclusion*spread(added, 1, n)*spread(added, 2, n)
            end associate
         end if
         call diagonalize(fock, plain(l)%energies, ok)
         if (.not. ok) return
         plain(l)%coefficients = times(plain(l)%coefficients, fock)
      end do
   end subroutine find_plain_orbitals

end module madf_plain_atom
