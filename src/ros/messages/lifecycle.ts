/** A state or a transition. */
export interface Labelled {
  readonly id: number;
  readonly label: string;
}

export interface TransitionEvent {
  readonly transition: Labelled;
  readonly start_state: Labelled;
  readonly goal_state: Labelled;
}

export interface LifecycleServices {
  "lifecycle_msgs/srv/ChangeState": { request: { transition: Labelled }; response: { success: boolean } };
  "lifecycle_msgs/srv/GetState": { request: object; response: { current_state: Labelled } };
  "lifecycle_msgs/srv/GetAvailableStates": { request: object; response: { available_states: Labelled[] } };
  "lifecycle_msgs/srv/GetAvailableTransitions": { request: object; response: { available_transitions: object[] } };
}
