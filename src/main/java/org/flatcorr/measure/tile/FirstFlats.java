package org.flatcorr.measure.tile;

/** A probe that is shown only the first {@code count} flats of a pass, and all of its darks. */
public record FirstFlats(Probe probe, int count) implements Probe {
    @Override
    public int[] frames(Role role, int exposure) {
        return role == Role.FLAT && exposure >= count ? new int[0] : probe.frames(role, exposure);
    }

    @Override
    public boolean keepsCubes() {
        return probe.keepsCubes();
    }

    @Override
    public boolean takesPanels() {
        return probe.takesPanels();
    }

    @Override
    public int planesPerTile() {
        return probe.planesPerTile();
    }

    @Override
    public Gauge newGauge() {
        return probe.newGauge();
    }
}
