"""A neighbour who is not there after Dienstruhe: which runs may go meanwhile, and his taking over."""
