"""What the IIR topics share: the stages of a design, and their mistakes. It holds no kind."""
