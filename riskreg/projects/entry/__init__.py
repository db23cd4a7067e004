"""What all forms share: number fields, cautions, and the names of controls."""
