// Every part is listening by now.
gallery.filter.set();
gallery.viewer.followAddress();
