import "./reference.css";
