// The API's messages as the page reads them, and the page's own model. 64-bit numbers come as text.

export type Triple = [number, number, number];
export type Kind = 'added' | 'removed' | 'moved' | 'recolored';

export interface Vector3 {
  x: number;
  y: number;
  z: number;
}
export interface Box {
  min_m: Vector3;
  max_m: Vector3;
}
export interface Interval {
  before: string;
  after: string;
  before_time: string;
  after_time: string;
}
export interface Witness {
  session: string;
  robot: string;
  visit_time: string;
  weight: number;
}

export interface Site {
  name: string;
  last_visit_time?: string;
  open_entry_count: string;
  upkeep_job: string;
  behind: string;
  flagged_session_count: string;
  zones: { name: string; ignored: boolean }[];
  settings?: { detections: object[] };
}

export interface Session {
  name: string;
  robot: string;
  state: string;
  visit_time?: string;
  standing?: { flagged: boolean; problem: string };
}

export interface Change {
  id: number;
  kind: string;
  confidence: number;
  center_m: Vector3;
  size_m: Vector3;
  from_m?: Vector3;
  between?: Interval;
  details: Record<string, string>;
}

export interface Entry {
  id: string;
  revision: string;
  change: Change & { between: Interval };
  state: string;
  review: { state: string; note: string; author: string };
  supporting: Witness[];
  opposing: Witness[];
  reverted_between?: Interval;
}

export interface Job {
  id: string;
  state: string;
  stage: string;
  stage_progress: number;
  create_time: string;
  change_set: string;
  comparison?: { before: string; after: string; detector: string };
  mapping?: { kind: string };
  error?: { message: string };
}

export interface DetectorOption {
  name: string;
  type: string;
  unit: string;
  meaning: string;
  default_value: string;
  min: number;
  max: number;
  choices: string[];
}
export interface Detector {
  name: string;
  summary: string;
  is_default: boolean;
  options: DetectorOption[];
}

export interface SiteMap {
  job: string;
  sessions: string[];
  up: Vector3;
  voxel_m: number;
  tiles: { box: Box; spacing_m: number; point_count: string }[];
}
export interface GeometryPiece {
  points_m: string;
  colours: string;
  values: Record<string, string>;
  triangles: string;
}
export interface PointPiece {
  role: string;
  change: number;
  points_m: string;
  colours: string;
}
export interface SiteObject {
  id: number;
  size_m: Vector3;
  sightings: { session: string; visit_time: string; center_m: Vector3 }[];
}

/** One line of the list: a change of a change set, or an entry of the history. */
export interface Item {
  id: number;
  kind: Kind;
  confidence: number;
  center: Triple;
  size: Triple;
  from?: Triple;
  details: Record<string, string>;
  entry?: Entry;
}

/** Points in the site's frame. `first` and `last` index the sessions that saw each. */
export interface Cloud {
  points: Float64Array;
  colours?: Uint8Array;
  first?: Float32Array;
  last?: Float32Array;
}
export interface Surfaces {
  before: Float64Array;
  after: Float64Array;
}
export interface Tile {
  min: Triple;
  max: Triple;
  spacing: number;
  count: number;
  load: () => Promise<Cloud>;
}

/** What a viewer shows under the changes. Tiles come coarsest first. */
export interface Backdrop {
  up: Triple;
  finestSpacing: number;
  tiles: Tile[];
}

/** What `report.html` holds. Points are float32 about `origin`, in base 64. */
export interface Report {
  detector: string;
  coverage: number;
  warnings: string[];
  up: Triple;
  origin: Triple;
  changes: Item[];
  surfaces: { before: string; after: string }[];
  backdrop: { points: string; colours: string };
  unjudged: { points: string; colours: string };
}
