"""The five labs' experiments. Each lab is a package whose `write` fills a `Page`."""
