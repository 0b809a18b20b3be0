format: 1
edition: ecss
parameters:
  vcid: [1, 2]
  positiveWidth: { min: 1, max: 64 }
limits:
  maxFrameLength: 256
byAdapter: [fill]
readings:
  waitInLockout: kept
