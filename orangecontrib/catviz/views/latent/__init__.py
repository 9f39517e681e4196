"""The picture of Latent Classes."""
