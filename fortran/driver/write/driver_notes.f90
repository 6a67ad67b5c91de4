!> What the header and the summary say of one set, in the words of madf generate.
module driver_notes
   use driver_functions, only: composition, shell_letters
   use driver_numbers, only: general
   use driver_strings, only: decimal
   use madf, only: madf_error_limit, madf_fit, madf_j, madf_standard, dp => madf_real
   implicit none
   private
   public :: note, checked_energy, checked_error, warning

   integer, parameter, public :: kinds_of_note = 5, kinds_of_warning = 2
   real(dp), parameter :: micro = 1.0e6_dp

contains

   !> One way in which the set departs from the paper's; empty if it does not
   pure function note(fit, which) result(text)
      type(madf_fit), intent(in) :: fit
      integer, intent(in) :: which
      character(len=:), allocatable :: text

      text = ""
      associate (atom => fit%atom, l => fit%atom%polarization_l)
         if (which == 1 .and. atom%number == 0) then
            text = "there is no model atom, so the whole regularised pool is kept"
         else if (which == 2 .and. l >= 0) then
            text = "the model atom was given a "//shell_letters(l + 1:l + 1) &
                   //" polarisation shell, exponent "//general(atom%polarization_exponent, 6)
         else if (which == 3 .and. atom%semicore_exponent > 0) then
            text = "the model atom was given a d shell for its semicore, exponent " &
                   //general(atom%semicore_exponent, 6)
         else if (which == 4 .and. atom%electrons_left_out > 0) then
            text = "the basis has no function for "//general(atom%electrons_left_out, 6) &
                   //" of the neutral atom's electrons"
         else if (which == 5 .and. fit%options%preset == madf_standard .and. any(fit%channels%added > 0)) then
            text = "the published algorithm falls short, so "//composition(int(fit%channels%added), "") &
                   //" was added to pass the self-check"
         end if
      end associate
   end function note

   !> One reason to distrust the set; empty if it does not hold
   pure function warning(fit, which) result(text)
      type(madf_fit), intent(in) :: fit
      integer, intent(in) :: which
      character(len=:), allocatable :: text

      text = ""
      associate (l => fit%atom%unbound_l)
         if (which == 1) then
            text = check_failure(fit)
         else if (l >= 0) then
            text = "the orbital basis cannot bind an occupied "//shell_letters(l + 1:l + 1) &
                   //" subshell, so the set is unreliable: the basis or its core potential may be damaged"
         end if
      end associate
   end function warning

   !> The energy that the set checks itself in
   pure function checked_energy(fit) result(name)
      type(madf_fit), intent(in) :: fit
      character(len=:), allocatable :: name

      name = trim(merge("Coulomb", "HF     ", fit%options%preset == madf_j))
   end function checked_energy

   !> In microhartree per electron
   pure real(dp) function checked_error(fit)
      type(madf_fit), intent(in) :: fit

      checked_error = micro*merge(fit%coulomb_error, fit%hf_error, fit%options%preset == madf_j)
   end function checked_error

   !> Empty if the set passes
   pure function check_failure(fit) result(text)
      type(madf_fit), intent(in) :: fit
      character(len=:), allocatable :: text
      character(len=40) :: figure, energy

      text = ""
      if (fit%passed .or. fit%atom%number == 0) return
      write (figure, "(f40.0)") checked_error(fit)
      energy = checked_energy(fit)
      if (abs(checked_error(fit)) <= micro*madf_error_limit) then  ! only because J and K cancel
         write (figure, "(f40.0)") micro*fit%coulomb_error
         energy = "Coulomb"
      end if
      text = "the set fails its self-check: the "//trim(energy)//" error of the free atom is " &
             //trim(adjustl(figure(:len(figure) - 1)))//" microhartree per electron, and the limit is " &
             //decimal(nint(micro*madf_error_limit))
   end function check_failure

end module driver_notes
