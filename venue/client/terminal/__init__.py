"""The member terminal behind `venue client`."""
