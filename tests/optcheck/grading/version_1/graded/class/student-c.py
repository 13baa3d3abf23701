def conjugate_gradients(:
