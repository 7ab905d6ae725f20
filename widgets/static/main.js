// The widget's entry point. widget.py joins these modules into one, so their top-level names must all differ.
import { ActivityView } from "./activity.js";
import { Channel } from "./channel.js";
import { ExerciseView } from "./exercise.js";

export default () => {
  let channel;
  return {
    initialize({ model }) {
      channel = new Channel(model);
    },
    render({ el }) {
      const life = new AbortController();
      const activity = channel.form.activity && new ActivityView(channel, life.signal);
      const exercise = channel.form.exercise && new ExerciseView(channel, activity?.element);
      const views = [activity, exercise].filter(Boolean);
      el.classList.add("ml-kit", "tex2jax_ignore", "mathjax_ignore");
      // JupyterLab would otherwise take keys pressed on a button or a slider as its own commands.
      el.dataset.lmSuppressShortcuts = "true";
      el.append(views.at(-1).element);
      for (const view of views) {
        channel.listeners.add(view);
        view.update(null);
      }
      return () => {
        life.abort();
        views.forEach((view) => channel.listeners.delete(view));
      };
    },
  };
};
